#include <QDateTime>
#include <QEventLoop>
#include <ctime>
#include <map>

#include "tests/bench/measure.h"
#include "tests/support/window.h"
#include "ui/document/examples.h"
#include "ui/panels/timeline.h"

namespace kktlab::bench {
namespace {

constexpr int kFrames = 60;

/// The real window with its panels, around a plot of a given size.
class Driver : public test::User {
public:
    explicit Driver(const std::string& text, QSize plot = {1280, 960}) : User(text) {
        window.resize(plot + QSize(700, 200));
        window.stage().setFixedSize(plot);
        window.settle();
    }

    /// Before stepping through a run, everybody looks at it.
    static void look() { QTest::qWait(500); }

    /// Until the frame is on the screen. The proof waits until the hand rests.
    void finish() {
        QApplication::processEvents();
        while (!window.finishFrame()) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }

    std::vector<double> time(const std::function<void(int)>& act, int frames = kFrames) {
        std::vector<double> times(frames);
        for (int i = 0; i < frames; ++i)
            times[i] = millisecondsOf([&] {
                act(i);
                finish();
            });
        return times;
    }

    /// Back and forth between two places, with the button held.
    std::vector<double> sweep(QWidget& widget, QPointF from, QPointF to, int frames = kFrames) {
        const auto at = [&](int i) {
            return widget.mapTo(&window,
                                (from + (to - from) * (1 - std::abs(i % kFrames / 30.0 - 1))).toPoint());
        };
        QTest::mousePress(window.windowHandle(), Qt::LeftButton, {}, at(0));
        finish();
        std::vector<double> times =
            time([&](int i) { QTest::mouseMove(window.windowHandle(), at(i + 1)); }, frames);
        QTest::mouseRelease(window.windowHandle(), Qt::LeftButton, {}, at(frames));
        finish();
        return times;
    }

    /// Empty if there is no such slider.
    std::vector<double> sweepSlider(const QString& name, double from, double to, int frames = kFrames) {
        auto* control = window.findChild<OptionControl*>(name);
        if (control == nullptr || !control->isVisible() || !control->isEnabled()) return {};
        QSlider& slider = *control->findChild<QSlider*>();
        return sweep(slider, {from * slider.width(), 8}, {to * slider.width(), 8}, frames);
    }

    std::vector<double> pan() { return sweep(window.plane(), {90, 30}, {230, 130}); }

    std::vector<double> zoom() {
        return time([&](int i) {
            const QPointF at = window.plane().rect().center();
            QWheelEvent event(at, at, {}, {0, i % 12 < 6 ? 120 : -120}, Qt::NoButton, {}, Qt::NoScrollPhase,
                              false);
            QApplication::sendEvent(&window.plane(), &event);
        });
    }

    std::vector<double> dragOn(const Vector& x) {
        const QPointF at = window.plane().toWidget(window.plane().section().place(x));
        return sweep(window.plane(), at, at + QPointF(90, 60));
    }

    std::vector<double> step() {
        look();
        press(Qt::Key_Home);
        return time([&](int i) {
            QTest::keyClick(window.windowHandle(), i < kFrames / 2 ? Qt::Key_Right : Qt::Key_Left);
        });
    }

    std::vector<double> scrub() {
        look();
        auto& timeline = find<Timeline>();
        return sweep(timeline, {10, 10}, {timeline.width() - 10.0, 10});
    }
};

/// For each action, the 95th percentile on each example.
class Tally {
public:
    void add(const std::string& action, const QString& example, const std::vector<double>& times) {
        if (times.empty()) return;
        percentiles_[action].emplace_back(quantile(times, 0.95), example.toStdString());
        if (qEnvironmentVariableIsSet("KKTLAB_BENCH_ALL"))
            report(example.toStdString() + " " + action + " (median " +
                       formatNumber(quantile(times, 0.5), 3) + ")",
                   quantile(times, 0.95), "ms");
    }

    void print(double baseline) {
        for (auto& [action, all] : percentiles_) {
            std::ranges::sort(all);
            report(action + ": middle example " + formatNumber(all[all.size() / 2].first, 3) + " ms, worst " +
                       formatNumber(all.back().first, 3) + " ms (" + all.back().second + ") ",
                   baseline / all.back().first, "× faster");
        }
    }

private:
    std::map<std::string, std::vector<std::pair<double, std::string>>> percentiles_;
};

void driveExample(const Example& example, Tally& tally) {
    const std::string text = example.text.toStdString();
    const StudyInput input(text);
    if (input.pictureChoice.picture == Picture::Space) {
        Driver driver(text);
        return tally.add("rotate", example.id,
                         driver.sweep(driver.window.stage().space(), {400, 400}, {700, 470}));
    }
    if (input.file.start.size() != 2) return;
    const auto measure = [&](const std::string& action,
                             const std::function<std::vector<double>(Driver&)>& act) {
        Driver driver(text);
        tally.add(action, example.id, act(driver));
    };
    measure("t or ρ", [](Driver& driver) { return driver.sweepSlider("weight", 0.05, 0.95); });
    for (const ParameterInfo& parameter : input.file.parameters)
        measure("parameter", [&](Driver& driver) {
            return driver.sweepSlider(QString::fromStdString(parameter.name), 0.3, 0.9);
        });
    measure("pan", &Driver::pan);
    measure("zoom", &Driver::zoom);
    measure("μ", [](Driver& driver) { return driver.sweepSlider("mu", 0.05, 0.95); });
    measure("start", [&](Driver& driver) { return driver.dragOn(input.file.start); });
    measure("probe", [](Driver& driver) {
        driver.window.probe().moveTo(
            driver.window.plane().section().frame().fromPlane(driver.window.plane().toPlot({600, 500})));
        driver.finish();
        return driver.dragOn(driver.window.probe().point());
    });
    measure("step", &Driver::step);
    measure("scrub", &Driver::scrub);
}

std::string polygonWith(int sides) {
    std::string text = "minimize x + 2y\nstart (0, 0)\nview [-2, 2] x [-1.5, 1.5]\nmethod sqp\nsubject to\n";
    for (int i = 0; i < sides; ++i)
        text += "cos(2pi*" + std::to_string(i) + "/" + std::to_string(sides) + ")x + sin(2pi*" +
                std::to_string(i) + "/" + std::to_string(sides) + ")y <= 1\n";
    return text;
}

}  // namespace

void benchmarkFrames(const QStringList& ids) {
    std::cout << "Frames at 1280 × 960, 95th percentile of " << kFrames << ", on "
              << qPrintable(QApplication::platformName()) << "\n";
    // The machine's speed drifts, so the baseline is timed all along.
    constexpr int kExamplesPerBaseline = 4;
    std::vector<double> baselines;
    Tally tally;
    for (int driven = 0; const Example& example : examples()) {
        if (!ids.isEmpty() && !ids.contains(example.id)) continue;
        if (driven++ % kExamplesPerBaseline == 0) baselines.push_back(askPeer({"frame"}).at(0));
        driveExample(example, tally);
    }
    if (ids.isEmpty() || ids.contains("long")) {
        Driver driver(
            "minimize (1 - x)^2 + 100(y - x^2)^2\nsubject to x <= 2\nstart (-1.2, 1)\nmethod "
            "projected-gradient: step = 0.0001, max_iter = 100000");
        tally.add("scrub 100,000 steps", "long", driver.scrub());
    }
    baselines.push_back(askPeer({"frame"}).at(0));
    const double baseline = quantile(baselines, 0.5);
    report("Matplotlib's frame", baseline, "ms");
    tally.print(baseline);
    if (!ids.isEmpty()) return;
    const auto panning = [](const std::string& text, QSize size) {
        return quantile(Driver(text, size).pan(), 0.5);
    };
    report("a pan with 100 constraints over one with 10",
           panning(polygonWith(100), {1280, 960}) / panning(polygonWith(10), {1280, 960}), "×");
    const std::string opening = openingExample().text.toStdString();
    report("a pan with ten times the pixels", panning(opening, {1280, 960}) / panning(opening, {405, 304}),
           "×");
}

void showFirstPicture() {
    test::User user(openingExample().text.toStdString());
    QApplication::sendPostedEvents();
    std::cout << QDateTime::currentMSecsSinceEpoch() << '\n';
}

void benchmarkSession() {
    std::cout << "A session on the opening example\n";
    std::vector<double> launches(5);
    for (double& launch : launches) {
        const auto began = static_cast<double>(QDateTime::currentMSecsSinceEpoch());
        launch = askChild({"launch"}).at(0) - began;
    }
    report("from launch to the first picture", quantile(launches, 0.5), "ms");
    Driver driver(openingExample().text.toStdString());
    for (int round = 1; round <= 5; ++round) {
        driver.sweepSlider("mu", 0.05, 0.95, 1000);
        driver.sweepSlider("c", 0.3, 0.9, 1000);
        report("memory after " + std::to_string(2000 * round) + " slider moves", megabytes("VmRSS"), "MB");
    }
    report("peak memory", megabytes("VmHWM"), "MB");
    const auto idle = [](int milliseconds) {
        QEventLoop loop;
        QTimer::singleShot(milliseconds, &loop, &QEventLoop::quit);
        const std::clock_t began = std::clock();
        loop.exec();
        return 1000.0 * static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;
    };
    idle(3000);
    report("processor time in 5 idle seconds", idle(5000), "ms");
}

}  // namespace kktlab::bench
