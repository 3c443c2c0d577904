#include "ui/plot/problem_layer.h"

#include <QPaintEngine>

#include "ui/plot/figure_painter.h"
#include "ui/style/theme.h"

namespace kktlab {
namespace {

bool differInFunctionAtMost(const ProblemLayer::Request& a, const ProblemLayer::Request& b) {
    return a.view == b.view && a.ratio == b.ratio && a.frame == b.frame &&
           (a.section == b.section || a.problem == b.problem);
}

bool asksTheSame(const ProblemLayer::Request& a, const ProblemLayer::Request& b) {
    return a.plotted == b.plotted && differInFunctionAtMost(a, b);
}

/// Where a point of one view's pixels lies in another's.
QPointF carried(QPointF p, const Viewport& from, const Viewport& to) {
    if (from == to) return p;
    const Point moved = to.toPixels(from.fromPixels({p.x(), p.y()}));
    return {moved.x, moved.y};
}

constexpr NodeId kMostNodesInOneFrame = 250;
constexpr std::size_t kMostPackedBytes = std::size_t{10} << 20U;

ProblemImage& addImage(ProblemLayer::Picture& picture) {
    picture.image = std::make_shared<ProblemImage>(picture.problemPlot, picture.request.ratio);
    return *picture.image;
}

/// Whether the GUI thread may wait for its image.
bool isQuickToPaint(const ProblemPlot& plot) {
    constexpr std::size_t kMostPoints = 30'000;
    std::size_t points = 0;
    for (const Stroke& stroke : plot.figure.strokes) points += stroke.points.size();
    return points <= kMostPoints;
}

/// The picture as traced for a sixth of the pixels each way, to show while the true one is made.
std::shared_ptr<ProblemLayer::Picture> coarsely(ProblemLayer::Picture picture, const StopCheck& stop) {
    const ProblemLayer::Request& request = picture.request;
    const Viewport view{request.view.x, request.view.y, request.view.width / 6 + 1,
                        request.view.height / 6 + 1};
    picture.problemPlot = makeProblemPlot(*picture.section, view, request.plotted, request.focus, stop);
    picture.problemPlot.view = request.view;
    picture.problemPlot.remarks.emplace_back("A coarse picture, while the true one is drawn");
    auto coarse = std::make_shared<ProblemLayer::Picture>(std::move(picture));
    addImage(*coarse).finished();
    return coarse;
}

bool namesConstraint(const PlacedLabel& label) {
    return label.text.spans.front().ink.hue == Hue::Constraint;
}

std::shared_ptr<const ProblemLayer::Labelling> labellingOf(const ProblemLayer::Picture& picture) {
    const ProblemPlot& plot = picture.problemPlot;
    ProblemLayer::Labelling result{{}, LabelSpace(plot.view)};
    result.reserved.cover(plot.figure);
    blockKey(result.reserved, plot.key);
    LabelSpace space = result.reserved;
    for (const Label& label : plot.figure.labels) {
        if (auto placed = space.place(label)) {
            if (namesConstraint(*placed)) result.reserved.occupy(*placed);
            placed->sprite = spriteOf(*placed, picture.request.ratio);
            result.labels.push_back(std::move(*placed));
        }
    }
    return std::make_shared<const ProblemLayer::Labelling>(std::move(result));
}

}  // namespace

ProblemLayer::ProblemLayer(JobFailures& failures)
    : worker_(failures, "Drawing the problem"), preparer_(failures, "Drawing the run's landscapes") {
    rest_.setSingleShot(true);
    rest_.setInterval(150);
    connect(&rest_, &QTimer::timeout, this, [this] { busy() ? rest_.start() : emit rested(); });
}

Viewport ProblemLayer::roomAround(const Viewport& view) const {
    const int margin = std::max(view.width, view.height) / 6;
    const auto grown = [&](int pixels) {
        return Viewport{Range::around(view.x.centre(), (view.width + 2 * pixels) * view.pixelWidth()),
                        Range::around(view.y.centre(), (view.height + 2 * pixels) * view.pixelHeight()),
                        view.width + 2 * pixels, view.height + 2 * pixels};
    };
    // The next one is asked for before the edge shows.
    const Viewport needed = grown(margin / 5);
    const bool serves = requested_ && requested_->view.width == view.width + 2 * margin &&
                        requested_->view.contains({needed.x.low, needed.y.low}) &&
                        requested_->view.contains({needed.x.high, needed.y.high}) &&
                        std::abs(requested_->view.pixelWidth() / view.pixelWidth() - 1) < 0.01;
    return serves ? requested_->view : grown(margin);
}

void ProblemLayer::request(Request request) {
    if (requested_ && asksTheSame(*requested_, request)) return;
    requested_ = request;
    postponeRest();
    std::erase_if(prepared_,
                  [&](const auto& each) { return !differInFunctionAtMost(each->request, request); });
    const auto prepared =
        std::ranges::find(prepared_, request.plotted, [](const auto& each) { return each->request.plotted; });
    if (prepared != prepared_.end()) {
        worker_.discard();
        const auto picture = std::make_shared<Picture>(**prepared);
        picture->request = std::move(request);
        if (picture->packed)
            picture->image =
                std::make_shared<ProblemImage>(picture->problemPlot, picture->request.ratio, picture->packed);
        else
            addImage(*picture).begin();
        return adopt(picture);
    }
    const bool sameSection = picture_ && differInFunctionAtMost(picture_->request, request);
    const bool alike = picture_ && picture_->complete &&
                       (sameSection || (request.dragged && picture_->request.view == request.view));
    const Picture blank{request, request.section, {request.view}};
    const auto work = [this, blank, sameSection, request = std::move(request),
                       previous = alike ? picture_ : nullptr](const Job& job) {
        const auto picture = std::make_shared<Picture>(blank);
        picture->section = request.section->frame() == request.frame ? request.section
                           : previous && sameSection
                               ? previous->section
                               : std::make_shared<const Section>(request.problem, request.frame);
        if (picture->section->problem().tape().size() > kMostNodesInOneFrame)
            job.deliver([this, coarse = coarsely(*picture, job.stop)] { adopt(coarse); });
        picture->problemPlot =
            makeProblemPlot(*picture->section, request.view, request.plotted, request.focus, job.stop,
                            previous ? &previous->problemPlot : nullptr);
        picture->complete = true;
        ProblemImage& image = addImage(*picture);
        if (!isQuickToPaint(picture->problemPlot)) image.finished();
        // The window places the labels meanwhile.
        job.deliver([this, picture] { adopt(picture); });
        image.finished();
    };
    // In the picture, so that an exported figure says it too.
    worker_.submit(work, [this, blank](const QString& /*reason*/) {
        const auto picture = std::make_shared<Picture>(blank);
        picture->problemPlot.remarks = {"The problem is too large to draw"};
        adopt(picture);
    });
}

bool ProblemLayer::awaitsPicture() const {
    return busy() &&
           !(picture_ && picture_->complete && requested_ && asksTheSame(picture_->request, *requested_));
}

void ProblemLayer::postponeRest() {
    preparer_.discard();
    rest_.start();
}

void ProblemLayer::prepare(const std::vector<PlottedFunction>& functions) {
    std::erase_if(prepared_, [&](const auto& each) {
        return std::ranges::count(functions, each->request.plotted) == 0;
    });
    std::vector<PlottedFunction> missing = functions;
    for (const auto& each : prepared_) std::erase(missing, each->request.plotted);
    if (missing.empty() || !picture_ || !picture_->complete ||
        picture_->section->problem().tape().size() > kMostNodesInOneFrame)
        return;
    std::size_t bytes = 0;
    for (const auto& each : prepared_) bytes += each->packed ? each->packed->bytes() : 0;
    const auto work = [this, missing, bytes, shown = picture_](const Job& job) {
        std::size_t used = bytes;
        for (auto plotted = missing.begin(); plotted != missing.end() && !job.stop(); ++plotted) {
            Request request = shown->request;
            request.plotted = *plotted;
            const auto picture = std::make_shared<Picture>(
                Picture{request, shown->section,
                        makeProblemPlot(*shown->section, request.view, *plotted, request.focus, job.stop,
                                        &shown->problemPlot),
                        nullptr, true});
            if (!isQuickToPaint(picture->problemPlot)) return;
            if (used < kMostPackedBytes && !job.stop()) {
                picture->packed = std::make_shared<const PackedImage>(
                    ProblemImage(picture->problemPlot, request.ratio).finished());
                used += picture->packed->bytes();
            }
            job.deliver([this, picture] {
                picture->labelling = labellingOf(*picture);
                prepared_.push_back(picture);
            });
        }
    };
    preparer_.discard();
    preparer_.submit(work);
}

void ProblemLayer::adopt(const std::shared_ptr<Picture>& picture) {
    if (!picture->labelling) picture->labelling = labellingOf(*picture);
    picture_ = picture;
    emit ready();
}

void ProblemLayer::addNews(Damage& damage) {
    const auto before = std::exchange(told_, picture_);
    if (before == picture_) return;
    const bool comparable =
        before && before->complete && picture_->complete && before->request.ratio == picture_->request.ratio;
    comparable ? damage.compare(before->problemPlot, picture_->problemPlot) : damage.addEverything();
}

void ProblemLayer::paint(QPainter& painter, const Viewport& view) const {
    const QRect whole(0, 0, view.width + 1, view.height + 1);
    if (!picture_) return painter.fillRect(whole, colorOf(Surface::Paper));
    const ProblemPlot& problemPlot = picture_->problemPlot;
    const Viewport& drawn = problemPlot.view;
    QRectF target(carried({}, drawn, view), carried(QPointF(drawn.width, drawn.height), drawn, view));
    // A shift by whole pixels is a plain copy.
    if (target.size().toSize() == QSize(drawn.width, drawn.height))
        target = QRect(target.topLeft().toPoint(), target.size().toSize());
    if (!picture_->image || (drawn != view && !target.contains(whole)))
        painter.fillRect(whole, colorOf(Surface::Paper));
    if (!(target.width() < 16.0 * view.width && target.height() < 16.0 * view.height)) return;
    const bool buffered = painter.paintEngine()->type() == QPaintEngine::Raster &&
                          painter.deviceTransform().m11() <= picture_->request.ratio + 1e-3;
    // Magnified, the viewport's whole pixels may leave a sliver of the plot area over.
    if (buffered && picture_->image)
        picture_->image->draw(painter, drawn == view ? target.united(painter.clipBoundingRect()) : target);
    if (buffered) return;
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(target, paintShading(problemPlot));
    paintShapes(painter, problemPlot.figure, view);
}

LabelSpace ProblemLayer::labelSpace(const Viewport& view) const {
    return picture_ && picture_->problemPlot.view == view ? picture_->labelling->reserved : LabelSpace(view);
}

void ProblemLayer::addLabels(Sheet& sheet, LabelSpace& space) const {
    const Viewport& view = sheet.view;
    if (!picture_) return;
    for (PlacedLabel label : picture_->labelling->labels) {
        label.centre = carried(label.centre, picture_->problemPlot.view, view);
        const bool inView = QRectF(0, 0, view.width, view.height).contains(label.centre);
        if (inView && (namesConstraint(label) || space.claim(label)))
            sheet.labels.push_back(std::move(label));
    }
}

}  // namespace kktlab
