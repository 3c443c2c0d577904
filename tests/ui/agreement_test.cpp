#include "tests/support/window.h"
#include "ui/document/examples.h"
#include "ui/panels/iteration_table.h"
#include "ui/widgets/checklist_view.h"

namespace kktlab::test {
namespace {

/// The number that follows these words, and half a unit of its last digit.
struct Shown {
    double value = kNaN;
    double rounding = 0;
};

Shown numberAfter(const QString& words, QString text) {
    static const QRegularExpression kNumber(R"(^(-?\d+)(?:\.(\d+))?(?:(?:×10|e)(-?\d+))?)");
    const qsizetype place = text.indexOf(words);
    if (place < 0) return {};
    text = text.mid(place + words.size(), 24).normalized(QString::NormalizationForm_KC).replace("−", "-");
    const QRegularExpressionMatch match = kNumber.match(text);
    if (!match.hasMatch()) return {};
    const double scale = std::pow(10.0, match.captured(3).toInt());
    return {(match.captured(1) + "." + match.captured(2) + "0").toDouble() * scale,
            0.5 * scale * std::pow(10.0, -static_cast<double>(match.captured(2).size()))};
}

/// Reads the panels as they stand, and lists where two disagree.
class Inspector {
public:
    explicit Inspector(User& user)
        : user_(user),
          study_(*user.window.session().study()),
          table_(user.find<IterationTable>()),
          checks_(user.find<ChecklistView>("conditions")),
          caption_(user.find<RichLabel>("caption")) {
        table_.setShowsAll(true);
    }

    std::string complaints;
    int comparisons = 0;

    void checkStep() {
        const std::size_t event = user_.window.session().playback().index();
        const QString checks = checks_.accessibleDescription();
        const Event& now = study_.run.events[event];
        if (now.as<event::Finished>() != nullptr) return checkEnd(checks);
        const Index row = static_cast<Index>(study_.run.iterateAt(event));
        agree("‖∇L‖", numberAfter("‖∇L‖ = ", checks),
              cell(row, nameOf(Measure::DualResidual, study_.run.settings.method().reformulation).symbol));
        const Shown violation = cell(row, nameOf(Measure::PrimalResidual, Reformulation::None).symbol);
        expect(!checks.contains("✓ Feasibility") || !(violation.value > 0.01), "a tick beside a violation");
        const std::string f = objectiveSymbol(study_.run.problem);
        if (now.as<event::StepTaken>() != nullptr)
            agree("the objective", numberAfter(" " + QString::fromStdString(f) + " = ", caption_.plain()),
                  cell(row, f));
    }

    void checkChart() {
        const Solution& solution = study_.solutions[0];
        const auto error = std::ranges::find_if(
            study_.series, [](const Series& each) { return each.symbol.ends_with("*|"); });
        if (error == study_.series.end() || !study_.rivals.empty() || !study_.ending->global() ||
            solution.certificate->optima.empty())
            return;
        const double truth = solution.points[0].judgement.objective;
        const double drawn = std::pow(10.0, error->points.back().y);
        agree("the chart", {drawn, 1e-10 * (1 + std::abs(truth))},
              {std::abs(study_.run.iterates.back().state.objective - truth), 0});
    }

private:
    void checkEnd(const QString& checks) {
        const QString verdict = QString::fromStdString(user_.read("outcome"));
        const QString words = verdict + caption_.plain();
        if (words.contains("KKT conditions hold") || words.contains("KKT point, but"))
            expect(!checks.contains("✗"), "a cross above conditions that hold");
        if (words.contains("no multipliers"))
            expect(!checks.contains("✓ Stationarity"), "a tick with no multipliers");
        if (verdict.contains("minimizer") || verdict.contains("maximizer"))
            expect(checks.contains("✓ Feasibility"), "an infeasible optimizer");
        if (verdict.contains("A global"))
            expect(user_.read("answer").starts_with("Global"), "a global verdict without the answer");
        if (user_.read("answer").starts_with("There is no"))
            expect(!verdict.contains("A global"), "a global verdict where there is no optimum");
    }

    Shown cell(Index row, const std::string& symbol) const {
        for (const IterationTable::ShownColumn& column : table_.shown()) {
            if (QString(column.heading).replace("||", "‖").toStdString() == symbol)
                return numberAfter("", column.cells.at(row - table_.firstRow()));
        }
        return {};
    }

    void agree(const std::string& what, Shown first, Shown second) {
        if (std::isnan(first.value) || std::isnan(second.value)) return;
        expect(std::abs(first.value - second.value) <= 1.01 * (first.rounding + second.rounding),
               what + " is " + formatExact(first.value) + " and " + formatExact(second.value));
    }

    void expect(bool holds, const std::string& complaint) {
        ++comparisons;
        if (!holds && complaints.size() < 500)
            complaints += "Event " + std::to_string(user_.window.session().playback().index()) + ": " +
                          complaint + ". ";
    }

    User& user_;
    const Study& study_;
    IterationTable& table_;
    ChecklistView& checks_;
    RichLabel& caption_;
};

class AgreementTest : public QObject {
    Q_OBJECT

private slots:
    void readsNumbersAsTheyAreShown() {
        const Shown shown = numberAfter("f = ", "so f = −1.25×10⁻³.");
        VERIFY_NEAR(vec({shown.value, shown.rounding}), vec({-1.25e-3, 5e-6}), 1e-15);
    }

    void noTwoPanelsContradictEachOther() {
        User user("minimize x^2");
        std::string complaints;
        int comparisons = 0;
        for (const Example& example : examples()) {
            user.window.session().document().reset(example.text);
            user.window.settle();
            user.press(Qt::Key_1, Qt::ControlModifier);
            Inspector inspector(user);
            Playback& playback = user.window.session().playback();
            for (std::size_t event = 0; event <= playback.last(); ++event) {
                playback.seek(event);
                inspector.checkStep();
            }
            inspector.checkChart();
            comparisons += inspector.comparisons;
            if (!inspector.complaints.empty())
                complaints += example.id.toStdString() + ": " + inspector.complaints + "\n";
        }
        if (!complaints.empty()) qWarning("%s", complaints.c_str());
        QVERIFY(complaints.empty());
        QVERIFY2(comparisons > 50 * std::ssize(examples()), std::to_string(comparisons).c_str());
    }
};

const Suite<AgreementTest> kAgreementTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "agreement_test.moc"
