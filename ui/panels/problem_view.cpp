#include "ui/panels/problem_view.h"

#include <QMouseEvent>
#include <QPainter>

#include "ui/style/theme.h"
#include "ui/typeset/formula.h"

namespace kktlab {
namespace {

constexpr double kFormulaSize = 17;
constexpr Index kMostLines = 10;

Box swatch(const std::string& name, Ink ink) {
    QPainterPath dot;
    dot.addEllipse(QPointF(5, -4.5), 5, 5);
    return Box(dot, colorOf(ink))
        .append(typesetMath(QString::fromStdString(" " + name + ":  "), kFormulaSize, colorOf(ink)));
}

}  // namespace

ProblemView::ProblemView(Session& session, QWidget* parent) : QWidget(parent), session_(session) {
    setAccessibleName("The problem as it was read");
    setMouseTracking(true);
    setFixedHeight(24);
    connect(&session_, &Session::studyChanged, this, &ProblemView::layOut);
    connect(&session_, &Session::diagnosticsChanged, this, qOverload<>(&QWidget::update));
    connect(&session_, &Session::highlightChanged, this, qOverload<>(&QWidget::update));
}

QString ProblemView::plain() const {
    QStringList texts;
    for (const TypesetLine& line : lines_) texts << line.box.plain();
    return texts.join('\n');
}

void ProblemView::addLine(Box lead, const std::vector<Box>& pieces, std::optional<Index> row) {
    std::vector<Box> all{std::move(lead)};
    all.insert(all.end(), pieces.begin(), pieces.end());
    const double room = width() - 8;
    double total = 0;
    for (const Box& piece : all) total += piece.width();
    // A line that nearly fits shrinks rather than breaks.
    Box box = flow(all, total < 1.2 * room ? total + 1 : room, 18);
    const double scale = std::clamp(room / box.width(), 0.45, 1.0);
    const QRectF area(0, lines_.empty() ? 0 : lines_.back().area.bottom(), width(), scale * box.height() + 7);
    lines_.push_back({std::move(box), row, area, scale});
}

void ProblemView::layOut() {
    if (!session_.reading()) return;
    const ProblemSyntax& syntax = session_.reading()->file.syntax;
    const Problem& problem = session_.reading()->file.problem;
    const auto words = [](const std::string& text) {
        return typeset(RichText{} << TextSpan{text, Hue::Muted}, 12);
    };
    lines_.clear();
    const bool maximizes = syntax.sense == Sense::Maximize;
    addLine(typesetMath(maximizes ? "maximize  F = " : "minimize  ", kFormulaSize, colorOf(Hue::Text)),
            typesetExpression(syntax.objective, kFormulaSize));
    const Index shown = std::min(std::ssize(syntax.constraints), kMostLines);
    for (Index place = 0; place < shown; ++place) {
        const ConstraintSyntax& constraint = syntax.constraints[place];
        const Index row = problem.rowAt(place);
        addLine(swatch(problem.constraintName(row), problem.ink(row)),
                typesetRelation(constraint.left, constraint.relation, constraint.right, kFormulaSize), row);
    }
    if (shown < std::ssize(syntax.constraints))
        addLine(words("and " + std::to_string(std::ssize(syntax.constraints) - shown) + " more"), {});
    Index definitions = 0;
    for (const DefinitionSyntax& definition : syntax.definitions) {
        if (definition.isParameter || ++definitions > 4) continue;
        addLine(words("where "), typesetRelation({Syntax::Kind::Name, {}, definition.name.text},
                                                 Relation::Equal, definition.value, 0.9 * kFormulaSize));
    }
    if (maximizes)
        addLine(words("solved by minimizing "), {typeset(RichText{} << math("f = −F", Hue::Muted), 12)});
    setFixedHeight(static_cast<int>(lines_.back().area.bottom()) + 1);
    setAccessibleDescription(plain());
    update();
}

void ProblemView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setOpacity(session_.error() ? 0.4 : 1);
    for (const TypesetLine& line : lines_) {
        if (line.row && line.row == session_.highlight().row)
            painter.fillRect(line.area, colorOf(session_.reading()->file.problem.ink(*line.row), 0.14));
        painter.save();
        painter.translate(4, line.area.top() + 3.5);
        painter.scale(line.scale, line.scale);
        line.box.paint(painter, {0, line.box.ascent()});
        painter.restore();
    }
}

void ProblemView::resizeEvent(QResizeEvent* event) {
    if (event->size().width() != event->oldSize().width()) layOut();
}

void ProblemView::mouseMoveEvent(QMouseEvent* event) {
    const auto line = std::ranges::find_if(
        lines_, [&](const TypesetLine& each) { return each.area.contains(event->position()); });
    session_.setHighlight({.row = line == lines_.end() ? std::nullopt : line->row});
}

void ProblemView::leaveEvent(QEvent* /*event*/) {
    session_.setHighlight({});
}

}  // namespace kktlab
