#include <QImage>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QTemporaryDir>

#include "tests/support/problems.h"

namespace kktlab::test {
namespace {

struct Reply {
    int code;
    std::string output;
    std::string errors;

    QJsonObject json() const { return QJsonDocument::fromJson(QByteArray::fromStdString(output)).object(); }
};

/// Runs the built program with no display.
Reply kktlab(const QStringList& arguments, const QByteArray& input = {}) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) environment.remove(name);
    QProcess process;
    process.setProcessEnvironment(environment);
    process.start(KKTLAB_PROGRAM, arguments);
    process.write(input);
    process.closeWriteChannel();
    const bool ended = process.waitForFinished(120'000) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput().toStdString(),
            process.readAllStandardError().toStdString()};
}

Vector numbersIn(const QJsonValue& value) {
    const QJsonArray array = value.toArray();
    return Vector::NullaryExpr(array.size(), [&](Index i) { return array[i].toDouble(kNaN); });
}

class CommandLineTest : public QObject {
    Q_OBJECT

private slots:
    void provesInEitherSense() {
        const QByteArray text = "minimize x*y subject to x^2 + y^2 = 2";
        for (const auto& [sense, value] : {std::pair("min", -1.0), {"max", 1.0}}) {
            const Reply reply = kktlab({"prove", "-", "--sense", sense, "--json"}, text);
            QCOMPARE(reply.code, 0);
            QCOMPARE(reply.json()["answer"], "optimum");
            VERIFY_NEAR(numbersIn(reply.json()["value"]), vec({value, value}), 1e-12);
            QCOMPARE(reply.json()["optima"].toArray().size(), 2);
        }
        QCOMPARE(kktlab({"prove", "-", "--sense", "best"}, text).code, 2);
        VERIFY_CONTAINS(kktlab({"show", "-", "--sense", "max"}, "\\min_{x} x^2").output, "\\max_{x}");
        QCOMPARE(kktlab({"prove", "-"}, "min exp(x)").code, 0);
    }

    void aFigureOfStandardInputReadsDataFromTheCurrentFolder() {
        const QTemporaryDir folder(QDir::current().filePath("data-XXXXXX"));
        QFile data(folder.filePath("b.csv"));
        QVERIFY(data.open(QIODevice::WriteOnly) && data.write("1\n5\n") > 0);
        data.close();
        const QString text = "let b = read(\"" + QDir::current().relativeFilePath(data.fileName()) +
                             "\")\nmin sum((x - b).^2)";
        QCOMPARE(kktlab({"render", "-", "-o", folder.filePath("a.png")}, text.toUtf8()).code, 0);
        QCOMPARE(kktlab({"explain", "-", "-o", folder.filePath("a.md")}, text.toUtf8()).code, 0);
    }

    void aLinkIsAProblem() {
        const auto linkTo = [](const QStringList& words) {
            return kktlab(QStringList{"link", "--json", "--site", "https://example.org/"} + words)
                .json()["link"]
                .toString();
        };
        QCOMPARE(kktlab({"solve", linkTo({"barrier-lens", "--param", "c=3"})}).output,
                 kktlab({"solve", "barrier-lens", "--param", "c=3"}).output);
        QCOMPARE(kktlab({"prove", linkTo({"lagrange", "--scene", "6"})}).output,
                 kktlab({"prove", "lagrange", "--scene", "6"}).output);
        VERIFY_CONTAINS(kktlab({"link", "lagrange"}).errors, "--site");
        VERIFY_CONTAINS(kktlab({"solve", "https://example.org/#text=min%20x+sum(read(%22a.csv%22))"}).errors,
                        "save the problem first");
    }

    void lessonsAreListedAndPrinted() {
        const QJsonArray lessons = kktlab({"list", "--json"}).json()["lessons"].toArray();
        QCOMPARE(lessons.size(), 5);
        const QTemporaryDir folder;
        QFile file(folder.filePath("a.pdf"));
        QCOMPARE(kktlab({"render", lessons[1][u"id"].toString(), "-o", file.fileName()}).code, 0);
        QVERIFY(file.open(QIODevice::ReadOnly));
        QCOMPARE(file.readAll().count("/Type /Page\n"), lessons[1][u"scenes"].toInt());

        const QByteArray lesson =
            "lesson: L\nscene: A\nmin (x - 1)^2\nscene: B\nmin (x - 2)^2\nscene: C\n\nstart (1, 2)\n";
        VERIFY_NEAR(numbersIn(kktlab({"solve", "-", "--scene", "2", "--json"}, lesson).json()["x"]), vec({2}),
                    1e-9);
        VERIFY_CONTAINS(kktlab({"render", "-", "-o", file.fileName()}, lesson).errors, "<stdin>:8:1:");
        QCOMPARE(kktlab({"solve", "-", "--scene", "4"}, lesson).code, 2);
    }

    void everyChartIsRendered() {
        const QTemporaryDir folder;
        QFile file(folder.filePath("a.svg"));
        for (const auto& [chart, words] : {std::pair{"convergence", "step"},
                                           {"line-search", "Armijo line"},
                                           {"sweep", "inner"},
                                           {"value", "slope"}}) {
            QCOMPARE(kktlab({"render", "barrier-lens", "--chart", chart, "-o", file.fileName()}).code, 0);
            QVERIFY(file.open(QIODevice::ReadOnly));
            QVERIFY2(file.readAll().contains(words), chart);
            file.close();
        }
        VERIFY_CONTAINS(
            kktlab({"render", "least-squares", "--chart", "line-search", "-o", file.fileName()}).errors,
            "no line search");
        VERIFY_CONTAINS(
            kktlab({"render", "barrier-lens", "--chart", "value", "--over", "q", "-o", file.fileName()})
                .errors,
            "“q”");
    }

    void explainsInEveryFormat() {
        const QByteArray text = "title: 5% of $x_1$ & *more*\nmaximize x*y subject to x + 2y = 8";
        const Reply reply = kktlab({"explain", "-"}, text);
        for (const char* part :
             {"L = x*y - λ₁*(x + 2*y - 8)", "solved numerically", "[0, 1; 1, 0]", "x = 4, y = 2"})
            VERIFY_CONTAINS(reply.output, part);
        const QTemporaryDir folder;
        const auto written = [&](const QString& name) {
            QFile file(folder.filePath(name));
            const bool done = kktlab({"explain", "-", "-o", file.fileName()}, text).code == 0 &&
                              file.open(QIODevice::ReadOnly);
            return done ? file.readAll().toStdString() : "";
        };
        VERIFY_CONTAINS(written("a.tex"), R"(5\% of \$x\_1\$ \& *more*)");
        VERIFY_CONTAINS(written("b.md"), R"(\*more\*)");
        QVERIFY(!QImage(folder.filePath("b-figure.png")).isNull());
        QVERIFY(written("c.pdf").starts_with("%PDF"));
        QCOMPARE(kktlab({"explain", "-", "-o", folder.filePath("d.doc")}, text).code, 2);
    }

    void theConventionChangesWhatIsShownAndNotTheJson() {
        const QByteArray text = "minimize x^2 + y^2 subject to x + y = 2\n";
        VERIFY_CONTAINS(kktlab({"solve", "-"}, text).output, "λ₁ = −2");
        VERIFY_CONTAINS(kktlab({"solve", "-"}, text + "lagrangian minus").output, "λ₁ = 2");
        QCOMPARE(kktlab({"prove", "-", "--json"}, text + "lagrangian minus").json()["optima"],
                 kktlab({"prove", "-", "--json"}, text).json()["optima"]);
    }

    void showsTheSmoothForm() {
        VERIFY_CONTAINS(kktlab({"show", "-", "--smooth"}, "min |x - 1| + x^2").output, "x <= 1 + t1");
        QCOMPARE(kktlab({"show", "-", "--smooth"}, "min x^2").code, 2);
    }

    void listsEveryExampleFileAndEveryMethod() {
        const QJsonObject list = kktlab({"list", "--json"}).json();
        QCOMPARE(list["examples"].toArray().size(),
                 QDir(KKTLAB_SOURCE_DIR "/resources/examples").entryList({"*.kkt"}).size());
        QCOMPARE(list["methods"].toArray().size(), std::ssize(allMethods()));
    }

    void sweepsAsJson() {
        const QJsonArray runs =
            kktlab({"sweep", "barrier-lens", "--over", "mu=2:200", "--json"}).json()["runs"].toArray();
        VERIFY_NEAR(runs.first()["value"].toDouble(), 2.0, 0);
        VERIFY_NEAR(runs.last()["value"].toDouble(), 200.0, 0);
        QVERIFY(runs.first()["outer_iterations"].toInt() > 5 * runs.last()["outer_iterations"].toInt());
        VERIFY_CONTAINS(
            kktlab({"sweep", "-", "--over", "c=0:1:2"}, "parameter c = 1\nmin x^2 + c*x^4 - x^3").output,
            "Converged, but no optimum exists");
        for (const char* wrong : {"mu=0.5:3", "nu=2:3", "mu=3:2"})
            QCOMPARE(kktlab({"sweep", "barrier-lens", "--over", wrong}).code, 2);
    }

    void writesTheGeometryThatItDraws() {
        const QTemporaryDir folder;
        QCOMPARE(kktlab({"render", "-", "-o", folder.filePath("a.json")},
                        "min x st y <= 5, (x^2 + y^2 - 1)^2 = 0\nview [-2, 2] x [-2, 2]")
                     .code,
                 0);
        QFile file(folder.filePath("a.json"));
        QVERIFY(file.open(QIODevice::ReadOnly));
        const QJsonObject geometry = QJsonDocument::fromJson(file.readAll()).object();
        QVERIFY(geometry["constraints"][0]["curves"].toArray().isEmpty());
        double length = 0;
        for (const QJsonValue curve : geometry["constraints"][1]["curves"].toArray()) {
            for (qsizetype i = 1; i < curve.toArray().size(); ++i) {
                VERIFY_NEAR(numbersIn(curve[i]).norm(), 1.0, 0.005);
                length += (numbersIn(curve[i]) - numbersIn(curve[i - 1])).norm();
            }
        }
        VERIFY_NEAR(length, 8 * std::atan(1.0), 0.02);
        const QJsonValue level = geometry["level_sets"][0];
        VERIFY_NEAR(level["curves"][0][0][0].toDouble(), level["level"].toDouble(), 0.005);
    }

    void showsTheTextThatSolveReads() {
        const Reply shown = kktlab({"show", "barrier-lens"});
        QCOMPARE(shown.output, exampleText("barrier-lens"));
        const Reply solved =
            kktlab({"solve", "-", "--json", "--trace", "--param", "c=6", "--set", "mu=20", "--start", "-1,2"},
                   shown.output.c_str());
        QCOMPARE(solved.code, 0);
        const QJsonObject result = solved.json();
        QCOMPARE(result["status"].toString(), "converged");
        VERIFY_NEAR(numbersIn(result["mu"])[1], 0.0, 1e-7);
        VERIFY_NEAR(numbersIn(result["trace"][0]["x"]), vec({-1, 2}), 0);
        QCOMPARE(result["trace"].toArray().size(), result["iterations"].toInt() + 1);
        QCOMPARE(result["outer"][1]["t"].toDouble(), 4.0);
    }

    void reportsTheObjectiveAsTyped() {
        VERIFY_NEAR(kktlab({"solve", "-", "--json"}, "max 3 - x^2").json()["objective"].toDouble(kNaN), 3.0,
                    1e-9);
    }

    void checksAPointAndFindsThemAll() {
        const QJsonObject corner = kktlab({"check", "quadrant-qp", "--at", "0,0", "--json"}).json();
        QCOMPARE(corner["verdict"].toString(), "not_kkt");
        VERIFY_NEAR(numbersIn(corner["active"]), vec({1, 2}), 0);
        VERIFY_NEAR(numbersIn(corner["mu"]), vec({-3, 0}), 1e-14);
        const QJsonArray points = kktlab({"points", "ellipse-norm", "--json"}).json()["points"].toArray();
        QCOMPARE(points.size(), 4);
        VERIFY_NEAR(numbersIn(points[0]["tangent_space"][0]).cwiseAbs(), vec({1, 0}), 1e-14);
        QVERIFY(kktlab({"solve", "rayleigh", "--json"}).json()["global"].toBool());
    }

    void extremizeHasThePointsOfBothExtremes() {
        const QByteArray text = "extremize x^2 + 2y^2 st x^2 + y^2 <= 1";
        const QJsonObject top = kktlab({"check", "-", "--at", "0,1", "--json"}, text).json();
        QVERIFY(top["kkt"].toBool() && top["global"].toBool());
        QCOMPARE(top["objective"].toDouble(), 2.0);
        const QJsonArray points = kktlab({"points", "-", "--json"}, text).json()["points"].toArray();
        QCOMPARE(points.size(), 5);
        QCOMPARE(points.last()["objective"].toDouble(), 2.0);
        VERIFY_CONTAINS(kktlab({"points", "-"}, text).output, "(0, 1): global maximizer");
        VERIFY_CONTAINS(kktlab({"solve", "-"}, text).output, "Global maximum");
    }

    void exitCodesTellFailureFromBadInput_data() {
        QTest::addColumn<int>("code");
        QTest::addColumn<QString>("words");
        QTest::newRow("solve unbounded-qp") << 1 << "Unbounded";
        QTest::newRow("solve -") << 2 << "<stdin>:2:8:";
        QTest::newRow("solve barrier-lens --set mu=1") << 2 << "greater than 1";
        QTest::newRow("solve circle-linear --method barrier") << 2 << "affine";
        QTest::newRow("solve barrier-lense") << 2 << "“barrier-lens”";
        QTest::newRow("solve barrier-lens --start 1") << 2 << "2 variables";
        QTest::newRow("render barrier-lens -o a.png --step 9999") << 2 << "--step";
        QTest::newRow("render barrier-lens -o no/such/folder.png") << 2 << "Cannot write";
        QTest::newRow("solve --help") << 0 << "--trace";
    }
    void exitCodesTellFailureFromBadInput() {
        QFETCH(int, code);
        QFETCH(QString, words);
        const Reply reply = kktlab(QString(QTest::currentDataTag()).split(' '), "min x\nst x + * 2 <= 1");
        QCOMPARE(reply.code, code);
        VERIFY_CONTAINS(code == 2 ? reply.errors : reply.output, words.toStdString());
    }

    void rendersTheChosenStepAtTheChosenSize() {
        const QTemporaryDir folder;
        const auto render = [&](const QStringList& more) {
            QFile::remove(folder.filePath("a.png"));
            kktlab(QStringList{"render", "barrier-lens", "-o", folder.filePath("a.png")} + more);
            return QImage(folder.filePath("a.png"));
        };
        const QImage last = render({"--size", "640x480"});
        const QImage first = render({"--size", "640x480", "--step", "1"});
        QCOMPARE(last.size(), QSize(640, 480));
        QVERIFY(first.size() == last.size() && first != last);
        QCOMPARE(render({"--window", "--size", "1366x768"}).size(), QSize(1366, 768));
    }
};

const Suite<CommandLineTest> kCommandLineTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "command_line_test.moc"
