#include "ui/panels/algorithm_view.h"

#include <QPaintEvent>
#include <QPainter>

#include "ui/style/theme.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/rich_label.h"

namespace kktlab {
namespace {

constexpr int kCodeLineHeight = 21;

}  // namespace

std::vector<TypesetBox> typesetPseudocode(const Method& method) {
    std::vector<TypesetBox> lines;
    for (const CodeLine& line : method.pseudocode) {
        TypesetBox box = typeset(RichText{} << TextSpan{std::to_string(lines.size() + 1), Hue::Muted}, 11);
        lines.push_back(box.place(typeset(fromMarked(line.text), 13), {16.0 + 13 * line.indent, 0}));
    }
    return lines;
}

std::optional<std::size_t> lineOf(const Method& method, const Event& event) {
    for (std::size_t i = 0; i < method.pseudocode.size(); ++i) {
        if (std::ranges::count(method.pseudocode[i].roles, event.line) > 0) return i;
    }
    return std::nullopt;
}

AlgorithmView::AlgorithmView(Session& session, QWidget* parent) : QWidget(parent), session_(session) {
    setAccessibleName("Algorithm");
    connect(&session_, &Session::studyChanged, this, &AlgorithmView::showMethod);
    connect(&session_, &Session::momentChanged, this, [this] {
        const auto before = std::exchange(marked_, currentLine());
        for (const auto line : {before, marked_}) {
            if (line && before != marked_) update(lineArea(*line));
        }
    });
}

void AlgorithmView::showMethod() {
    const Method* method = &session_.study()->run.settings.method();
    if (std::exchange(method_, method) == method) return;
    lines_ = typesetPseudocode(*method);
    update();
    setFixedHeight(kCodeLineHeight * static_cast<int>(lines_.size()));
}

std::optional<std::size_t> AlgorithmView::currentLine() const {
    return method_ != nullptr ? lineOf(*method_, session_.currentEvent()) : std::nullopt;
}

QRect AlgorithmView::lineArea(std::size_t line) const {
    return {0, static_cast<int>(line) * kCodeLineHeight, width(), kCodeLineHeight};
}

void AlgorithmView::paintEvent(QPaintEvent* event) {
    QPainter painter(this);
    if (marked_) painter.fillRect(lineArea(*marked_), colorOf(Surface::Highlight));
    double widest = 1;
    for (const TypesetBox& line : lines_) widest = std::max(widest, line.width() + 10);
    const double scale = std::min(1.0, width() / widest);
    painter.scale(scale, scale);
    for (std::size_t i = 0; i < lines_.size(); ++i) {
        if (event->region().intersects(lineArea(i)))
            lines_[i].paint(painter, {6, (static_cast<double>(i) * kCodeLineHeight + 15) / scale});
    }
}

QWidget* algorithmSection(Session& session) {
    QWidget* whole = section("Algorithm", {card(new AlgorithmView(session), 3)});
    QObject::connect(&session, &Session::studyChanged, whole, [whole, &session] {
        retitle(*whole, session.study()->run.problem.sense() == Sense::Minimize
                            ? "Algorithm"
                            : "Algorithm, as written for a minimum");
    });
    return whole;
}

}  // namespace kktlab
