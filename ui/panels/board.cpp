#include "ui/panels/board.h"

#include <QPaintEvent>
#include <QPainter>

#include "core/model/base/words.h"
#include "core/words/narration/answer_card.h"
#include "ui/panels/algorithm_view.h"
#include "ui/panels/problem_formulas.h"
#include "ui/panels/system_view.h"
#include "ui/style/theme.h"

namespace kktlab {
namespace {

constexpr double kBoardMargin = 16;
constexpr double kLeastChartHeight = 170;
constexpr double kMostChartShape = 0.85;
constexpr double kSmallestBoard = 0.5;

}  // namespace

std::vector<Panel> presentedPanels(const Session& session) {
    const bool named = session.input() && !session.input()->file.syntax.methods.empty();
    if (session.setup()->panels || session.input() == nullptr)
        return session.setup()->panels.value_or(std::vector<Panel>());
    return {named ? Panel::Algorithm : Panel::Answer};
}

/// Sets the board in a column of one width.
class Board::Writer {
public:
    Writer(Probe& probe, double width)
        : probe_(probe), session_(probe.session()), file_(session_.input()->file), width_(width) {}

    std::vector<Item> write() {
        writeHead();
        writeProblem();
        for (const Panel panel : presentedPanels(session_)) {
            if (!session_.quiz().asks() || panel == Panel::Algorithm) writePanel(panel);
        }
        return std::move(items_);
    }

private:
    void add(TypesetBox box, double gap) {
        const double scale = std::min(1.0, width_ / box.width());
        items_.push_back({.box = std::move(box), .gap = gap, .scale = scale});
    }

    void addWords(const RichText& text, double size, double gap) {
        if (!text.plain().empty()) add(flow(wordsOf(text, size), width_, 0), gap);
    }

    void addHeading(const std::string& title) {
        add(typeset(RichText{} << strong(QString::fromStdString(title).toUpper().toStdString(), Hue::Muted),
                    10),
            17);
    }

    void writeHead() {
        const auto shortened = [](const std::string& text, qsizetype most) {
            return QString::fromStdString(text).left(most).toStdString();
        };
        const Document& document = session_.document();
        const Lesson* lesson = document.lesson();
        if (lesson != nullptr)
            addWords(RichText{} << strong(std::to_string(document.scene() + 1) + " / " +
                                              std::to_string(lesson->scenes.size()) + "  ",
                                          Hue::Run)
                                << TextSpan{shortened(lesson->title, 100), Hue::Muted},
                     11, 0);
        addWords(RichText{} << strong(shortened(file_.syntax.title, 200)), 20, lesson != nullptr ? 9 : 0);
        // An example's notes are for whoever is at the keys.
        for (std::size_t i = 0; i < std::min<std::size_t>(file_.syntax.notes.size(), 10) && lesson != nullptr;
             ++i)
            addWords(RichText{} << shortened(file_.syntax.notes[i], 1000), 14, i == 0 ? 11 : 9);
        if (const auto& error = session_.runner().error())
            addWords(RichText{} << TextSpan{error->message.toStdString(), Hue::Bad}, 14, 9);
    }

    void writeProblem() {
        double gap = items_.empty() ? 0 : 17;
        for (FormulaList::Entry& entry : problemFormulas(file_, VariableList::Omitted)) {
            entry.pieces.insert(entry.pieces.begin(), entry.lead);
            double total = 0;
            for (const TypesetBox& piece : entry.pieces) total += piece.width();
            add(flow(entry.pieces, total < 1.2 * width_ ? total + 1 : width_, 18), std::exchange(gap, 6));
        }
        RichText values;
        for (const ParameterInfo& parameter :
             std::span(file_.parameters).first(std::min<std::size_t>(file_.parameters.size(), 8)))
            values = values << TextSpan{values.spans.empty() ? "with " : ", ", Hue::Muted}
                            << math(displayName(parameter.name) + " = " + formatNumber(parameter.value));
        addWords(values, 14, 6);
    }

    void writePanel(Panel panel) {
        const Study& study = *session_.study();
        const Method& method = study.run.settings.method();
        addHeading(panel == Panel::Algorithm
                       ? method.name + (file_.problem.sense() == Sense::Maximize ? ", for a minimum" : "")
                       : kPanels[static_cast<std::size_t>(panel)].title);
        if (isChart(panel)) items_.push_back({.gap = 6, .chart = panel});
        if (panel == Panel::Algorithm) writeCode(method);
        if (panel == Panel::Step) writeSystem(study.run);
        if (panel == Panel::Conditions) writeChecks(study);
        if (panel == Panel::Answer) writeAnswer(study);
        if (const auto& curve = session_.value().get(); panel == Panel::Value && curve && curve->complete)
            addWords(describeValue(*curve), 12, 5);
    }

    void writeCode(const Method& method) {
        const std::vector<TypesetBox> lines = typesetPseudocode(method);
        double widest = 1;
        for (const TypesetBox& line : lines) widest = std::max(widest, line.width());
        for (std::size_t i = 0; i < lines.size(); ++i)
            items_.push_back({.box = lines[i],
                              .gap = 6,
                              .marked = i == lineOf(method, session_.currentEvent()),
                              .scale = std::min(1.1, width_ / widest)});
    }

    void writeSystem(const Recording& run) {
        const Event* event = eventWithPlan(run, session_.playback().index());
        if (event == nullptr || !event->plan->system)
            return addWords(RichText{} << TextSpan{"This step solves none.", Hue::Muted}, 13, 7);
        for (const TypesetBox& box : typesetSystem(*event->plan->system)) add(box, 8);
    }

    void writeChecks(const Study& study) {
        const auto& probed = probe_.judgement();
        for (const Check& check : probe_.placed() && probed ? kktChecks(probe_.judgedProblem(), *probed)
                                                            : checksAt(study, session_.playback().index()))
            add(flow(
                    wordsOf(RichText{} << markOf(check.mark) << " " + check.name + ": " << check.finding, 13),
                    width_, 16),
                6);
    }

    void writeAnswer(const Study& study) {
        for (const Solution& solution : study.solutions) {
            const AnswerCard answer = answerCard(file_, solution);
            addWords(answer.headline, 15, 8);
            for (const RichText& line :
                 std::span(answer.values).first(std::min<std::size_t>(answer.values.size(), 8)))
                addWords(line, 15, 6);
            for (const RichText& line :
                 std::span(answer.details).first(std::min<std::size_t>(answer.details.size(), 6)))
                addWords(line, 12, 6);
            if (answer.values.empty()) addWords(answer.grounds, 13, 6);
        }
    }

    Probe& probe_;
    Session& session_;
    const ProblemFile& file_;
    double width_;
    std::vector<Item> items_;
};

Board::Board(Probe& probe, PlaneView& plane) : probe_(probe), session_(probe.session()), plane_(plane) {
    setAccessibleName("The board");
    setAttribute(Qt::WA_OpaquePaintEvent);
    connect(&session_.runner(), &StudyRunner::arrived, this, [this](StudyRunner::Change change) {
        if (change >= StudyRunner::Change::Method) begin();
    });
    connect(&session_.setup(), &SetupChoice::changed, this, &Board::begin);
    connect(&session_, &Session::momentChanged, this, &Board::refresh);
    connect(&session_.quiz(), &Quiz::activeChanged, this, &Board::refresh);
    connect(&session_.runner(), &StudyRunner::diagnosticsChanged, this, &Board::refresh);
    connect(&session_.value(), &OpenValue::changed, this, &Board::refresh);
    connect(&probe_, &Probe::changed, this, [this] {
        if (session_.setup().presents(Panel::Conditions)) refresh();
    });
}

void Board::setMagnification(double magnification) {
    largest_ = magnification;
    begin();
}

void Board::begin() {
    scale_ = largest_;
    refresh();
    update();
}

void Board::refresh() {
    if (!isVisible() || !session_.study()) return;
    std::vector<Item> items;
    const auto heightOf = [](const Item& item) {
        return item.chart ? kLeastChartHeight : item.scale * item.box.height();
    };
    double spare = 0;
    for (;; scale_ *= 0.96) {
        items = Writer(probe_, width() / scale_ - 2 * kBoardMargin).write();
        spare = height() / scale_ - 2 * kBoardMargin;
        for (const Item& item : items) spare -= item.gap + heightOf(item);
        if (spare >= 0 || scale_ < kSmallestBoard) break;
    }
    const double column = width() / scale_ - 2 * kBoardMargin;
    const auto charts = static_cast<double>(
        std::ranges::count_if(items, [](const Item& item) { return item.chart.has_value(); }));
    double top = kBoardMargin;
    for (Item& item : items) {
        const double more =
            item.chart
                ? std::clamp(spare / charts, 0.0, std::max(0.0, kMostChartShape * column - kLeastChartHeight))
                : 0;
        item.area = {scale_ * kBoardMargin, scale_ * (top + item.gap), scale_ * column,
                     scale_ * (heightOf(item) + more)};
        top += item.gap + heightOf(item) + more;
    }
    for (std::size_t i = 0; i < std::max(items.size(), items_.size()); ++i) {
        if (i < std::min(items.size(), items_.size()) && items[i] == items_[i]) continue;
        for (const auto* list : {&items, &items_}) {
            if (i < list->size()) update((*list)[i].area.toAlignedRect().adjusted(-16, -12, 16, 12));
        }
    }
    items_ = std::move(items);
    placeCharts();
    setAccessibleDescription(plain());
}

void Board::placeCharts() {
    for (const Item& item : items_) {
        if (item.chart && !charts_.contains(*item.chart))
            charts_.emplace(*item.chart, new LiveChart(probe_, *item.chart, &plane_))
                .first->second->setParent(this);
    }
    for (const auto& [panel, chart] : charts_) {
        const auto item = std::ranges::find(items_, std::optional(panel), &Item::chart);
        if (item != items_.end()) {
            chart->setMinimumHeight(0);
            chart->setGeometry(item->area.toRect());
            chart->setMagnification(scale_);
        }
        chart->setVisible(item != items_.end());
    }
}

QString Board::plain() const {
    QStringList lines;
    for (const Item& item : items_) lines << item.box.plain();
    return lines.join('\n');
}

void Board::paintItems(QPainter& painter, const QRectF& part) const {
    painter.fillRect(part, colorOf(Surface::Paper));
    for (const Item& item : items_) {
        const QRectF around = item.area.adjusted(-4 * scale_, -3 * scale_, 4 * scale_, 3 * scale_);
        if (!around.intersects(part)) continue;
        if (item.marked) painter.fillRect(around, colorOf(Surface::Highlight));
        painter.save();
        painter.translate(item.area.topLeft());
        painter.scale(scale_ * item.scale, scale_ * item.scale);
        item.box.paint(painter, {0, item.box.ascent()});
        painter.restore();
    }
}

void Board::paintEvent(QPaintEvent* event) {
    QPainter painter(this);
    paintItems(painter, event->rect());
}

void Board::paintWith(QPainter& painter) {
    paintItems(painter, rect());
    for (const auto& [panel, chart] : charts_) {
        if (chart->isHidden()) continue;
        painter.save();
        painter.translate(chart->pos());
        chart->paintWith(painter);
        painter.restore();
    }
}

}  // namespace kktlab
