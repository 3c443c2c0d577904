#include "ui/plot/plane_view.h"

#include "core/language/rewrite.h"
#include "core/words/narration/phrases.h"
#include "core/words/narration/table.h"
#include "ui/jobs/moment.h"
#include "ui/style/theme.h"

namespace kktlab {

PlaneView::PlaneView(Probe& probe, QWidget* parent)
    : PlotCanvas(Size::Large, parent), probe_(probe), session_(probe.session()) {
    setAccessibleName("Plot");
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    zoomEnded_.setSingleShot(true);
    zoomEnded_.setInterval(400);
    connect(&zoomEnded_, &QTimer::timeout, this, &PlaneView::writeView);
    connect(&problemLayer_, &ProblemLayer::rested, this, [this] {
        problemLayer_.prepare(isVisible() && !following() ? session_.function().plottedNearby()
                                                          : std::vector<PlottedFunction>());
    });
    connect(&session_, &Session::studyChanged, this, &PlaneView::adoptStudy);
    connect(&session_, &Session::momentChanged, this, &PlaneView::refresh);
    connect(&session_.highlight(), &Highlight::changed, this, &PlaneView::redrawOverlay);
    connect(&session_.runner(), &StudyRunner::diagnosticsChanged, this, &PlaneView::redrawOverlay);
    connect(&session_.document(), &Document::fileChanged, &zoomEnded_, &QTimer::stop);
    connect(&probe_, &Probe::changed, this, &PlaneView::refresh);
    connect(&probe_, &Probe::used, this, &PlaneView::revealProbe);
    connect(&probe_, &Probe::reshaped, this, [this] {
        held_.reset();
        panning_ = false;
    });
    connect(&problemLayer_, &ProblemLayer::ready, this, &PlaneView::problemPlotChanged);
    connect(&problemLayer_, &ProblemLayer::ready, this, &PlaneView::redrawOverlay);
    connect(&basins_, &BasinLayer::changed, this, &PlaneView::redrawArea);
    if (session_.study()) adoptStudy();
}

void PlaneView::adoptStudy() {
    // While the user moves the view, or newer text is on its way, the text's view is out of date.
    if (!held_ && !zoomEnded_.isActive() && !session_.runner().lagsBehindControls())
        extent_ = homeExtent(*session_.input(), *session_.study());
    problemLayer_.postponeRest();
    // The problem's plot is then prepared while the panels are.
    refresh();
}

void PlaneView::fit() {
    if (!session_.study()) return;
    zoomEnded_.stop();
    showExtent(session_.study()->fitted.x.empty() ? extent_ : session_.study()->fitted);
    session_.rewriter().rewrite(Edit::View, [](std::string_view text) { return withView(text, {}); });
}

void PlaneView::showExtent(const Extent& extent) {
    extent_ = extent;
    session_.setup().set(&Setup::closeup, false);
    refresh();
}

void PlaneView::pan(QPointF direction) {
    const Viewport view = viewport();
    const Point shift{0.1 * direction.x() * view.x.size(), -0.1 * direction.y() * view.y.size()};
    showExtent({Range::around(view.x.centre() + shift.x, view.x.size()),
                Range::around(view.y.centre() + shift.y, view.y.size())});
    zoomEnded_.start();
}

void PlaneView::zoom(double factor) {
    zoomAbout(toPlot(QRectF(plotArea()).center()), factor);
}

void PlaneView::zoomAbout(Point fixed, double factor) {
    const Viewport view = viewport();
    const double width = std::min(view.x.size(), view.y.size()) / factor;
    if (!session_.study() || (factor > 1 && width < narrowestView(fixed)) || (factor < 1 && width > 1e100))
        return;
    const auto shrunk = [factor](Range range, double about) {
        return Range{about + (range.low - about) / factor, about + (range.high - about) / factor};
    };
    showExtent({shrunk(view.x, fixed.x), shrunk(view.y, fixed.y)});
    zoomEnded_.start();
}

void PlaneView::writeView() {
    zoomEnded_.stop();
    session_.rewriter().keepView(extent_, Edit::View);
}

const ProblemPlot* PlaneView::problemPlot() const {
    return problemLayer_.picture() != nullptr ? &problemLayer_.picture()->problemPlot : nullptr;
}

const Section& PlaneView::section() const {
    const ProblemLayer::Picture* picture = problemLayer_.picture();
    const auto& own = session_.study()->section;
    return picture != nullptr && picture->request.section == own ? *picture->section : *own;
}

void PlaneView::refresh() {
    const std::shared_ptr<const Study>& study = session_.study();
    if (!study) return;
    if (held_) problemLayer_.postponeRest();
    const Recording& run = study->run;
    const Frame frame = study->section->frame().through(
        run.problem, probe_.placed() ? probe_.point() : session_.currentEvent().state.x);
    const Extent extent =
        following() ? followExtent(*study->section, run, session_.playback().index(), extent_) : extent_;
    const Viewport view = fillPixels(extent, viewport().width, viewport().height, frame.isGraph());
    setAxes({view.x, frame.names[0]},
            {view.y, frame.isGraph() ? objectiveSymbol(run.problem) : frame.names[1]});
    if (!following()) probe_.setExtent(isVisible() ? Extent{view.x, view.y} : extent_);
    const bool shown = isVisible() && isPlanar(study->pictureChoice.picture);
    const bool mapped =
        shown && session_.layers().shown().basins && !study->obstacle && run.problem.variableCount() <= 20;
    basins_.request(
        mapped ? std::optional<BasinLayer::Request>(
                     {run.problem, run.settings,
                      frame.isSlice ? frame.through(run.problem, run.iterates.front().state.x) : frame, view})
               : std::nullopt);
    if (shown) {
        problemLayer_.request({study->section,
                               run.problem,
                               frame,
                               panning_ ? problemLayer_.roomAround(view) : view,
                               session_.function().plotted(),
                               pixelRatio(),
                               {frame.toPlane(run.iterates.back().state.x)},
                               session_.runner().lastEdit() == Edit::Control});
    }
    redrawOverlay();
}

Figure PlaneView::overlay() const {
    const Study& study = *session_.study();
    const Viewport view = viewport();
    const Moment moment = study.momentAt(section(), view, session_.playback().index());
    const bool probes = probe_.active() || probe_.sensitivity();
    Figure figure =
        probes ? probeFigure()
               : drawRun(moment, study.path, session_.function().plotted(), session_.layers().shown());
    if (Layers layers = session_.layers().shown(); probes && layers.run) {
        layers.future = false;
        figure.underlay(drawTrail(moment, layers), 0.4);
    }
    Figure behind = companionsOf(session_, moment);
    if (basins() != nullptr) behind.append(basins()->letters());
    std::swap(behind.labels, figure.labels);
    behind.append(figure);
    figure = std::move(behind);
    const auto& [row, iterate] = session_.highlight().target();
    const auto glow = [&](Index which, Ink ink) {
        if (problemPlot() == nullptr || which >= std::ssize(problemPlot()->constraints))
            return std::vector<Polyline>();
        const std::vector<Polyline>& curves = problemPlot()->constraints[which].curves;
        for (const Polyline& curve : curves)
            figure.strokes.insert(figure.strokes.begin(), {curve, {ink, 10, Dash::Solid, 0.25}});
        return curves;
    };
    if (row) glow(*row, study.run.problem.ink(*row));
    for (const Index which : study.run.outcome ? study.run.outcome->conflict : std::vector<Index>()) {
        figure.labels.push_back({{{{"in conflict", Hue::Bad}}},
                                 anchorsAlong(glow(which, Hue::Bad), view, Placing::Beside, 0.4),
                                 Placing::Beside,
                                 14,
                                 8});
    }
    if (iterate)
        figure.markers.push_back(
            {moment.place(study.run.iterates[*iterate].state.x), Symbol::Dot, 13, Hue::Run, 0.35});
    return figure;
}

std::vector<std::string> PlaneView::remarks() const {
    std::vector<std::string> lines =
        problemPlot() != nullptr ? problemPlot()->remarks : std::vector<std::string>();
    if (basins() != nullptr)
        lines.push_back(std::string("Colour is where each start ends; paler takes more steps; ") +
                        (currentTheme() == Theme::Light ? "dark" : "white") + " does not converge");
    const Study& study = *session_.study();
    const auto& outcome = study.run.outcome;
    const bool settled = session_.layers().chosen().run && !following() && !held_ && outcome &&
                         outcome->status == Status::Converged;
    const auto shows = [&](const Vector& x) { return viewport().contains(section().place(x)); };
    const bool atEnd = session_.currentEvent().as<event::Finished>() != nullptr;
    if (settled && !shows(outcome->x) && (atEnd || !shows(study.start)))
        lines.emplace_back("The run ends outside this view: Fit shows it");
    return lines;
}

void PlaneView::paintBackground(QPainter& painter) {
    problemLayer_.paint(painter, viewport());
    basins_.paint(painter);
    shapes_.paint(painter);
}

QRegion PlaneView::layOut() {
    if (!session_.study()) return {};
    LabelSpace space = problemLayer_.labelSpace(viewport());
    Sheet sheet(overlay(), problemPlot() != nullptr ? problemPlot()->key : RichText{}, remarks(), space);
    problemLayer_.addLabels(sheet, space);
    std::swap(sheet_, sheet);
    shapes_ = Shapes(sheet_.figure, sheet_.view);
    Damage damage(viewport());
    problemLayer_.addNews(damage);
    sheet_.addDifference(sheet, damage);
    return damage.region();
}

void PlaneView::paintOverlay(QPainter& painter) {
    sheet_.paintWords(painter);
}

}  // namespace kktlab
