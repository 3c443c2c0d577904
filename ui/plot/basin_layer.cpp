#include "ui/plot/basin_layer.h"

#include <QDeadlineTimer>
#include <QPainter>

#include "ui/style/theme.h"

namespace kktlab {
namespace {

QImage imageOf(const BasinMap& map) {
    Range effort;
    const auto effortOf = [](BasinMap::Cell cell) { return std::log(2.0 + cell.steps); };
    for (int i = 0; i < map.columns() * map.rows(); ++i) {
        const BasinMap::Cell cell = map.at(i % map.columns(), i / map.columns());
        if (cell.end >= 0) effort.include(effortOf(cell));
    }
    QImage image(map.columns(), map.rows(), QImage::Format_ARGB32);
    for (int i = 0; i < map.columns() * map.rows(); ++i) {
        const BasinMap::Cell cell = map.at(i % map.columns(), i / map.columns());
        const QColor color =
            cell.end >= 0                   ? colorOf({Hue::Rival, cell.end},
                                                      0.5 - 0.42 * (effortOf(cell) - effort.low) / std::max(effort.size(), 0.3))
            : cell.end == BasinMap::kFailed ? colorOf(Hue::Text, 0.6)
                                            : colorOf(Hue::Star, cell.end == BasinMap::kElsewhere ? 0.25 : 0);
        image.setPixelColor(i % map.columns(), i / map.columns(), color);
    }
    return image;
}

}  // namespace

void BasinLayer::request(std::optional<Request> request) {
    if (requested_ == request) return;
    requested_ = request;
    worker_.discard();
    if (std::exchange(map_, nullptr)) emit changed();
    if (!request) return;
    worker_.submit([this, request = std::move(*request)](const Job& job) {
        BasinMap map(request.problem, request.settings, request.frame, request.view, 4);
        QDeadlineTimer due(30);
        for (bool more = true; more && !job.stop();) {
            more = map.refine(job.stop);
            if (more && !due.hasExpired()) continue;
            due.setRemainingTime(100);
            job.deliver([this, copy = std::make_shared<const BasinMap>(map), image = imageOf(map)] {
                map_ = copy;
                image_ = image;
                emit changed();
            });
        }
    });
}

void BasinLayer::paint(QPainter& painter) const {
    if (map_) painter.drawImage(QRect(0, 0, map_->view().width, map_->view().height), image_);
}

}  // namespace kktlab
