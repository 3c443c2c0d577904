#include "ui/plot/problem_painter.h"

#include <QPainter>
#include <cstring>

#include "ui/plot/figure_painter.h"
#include "ui/style/raster.h"
#include "ui/style/theme.h"

namespace kktlab {
namespace {

/// The tint changes so slowly that this many pixels in a row, and this many rows, can share it.
constexpr int kTintRun = 8;
constexpr int kTintRows = 4;
constexpr int kTints = 128;

/// A coarse plot's coverage has fewer pixels than its view.
QSize sizeOfShading(const ProblemPlot& plot) {
    const Coverage& coverage = plot.feasible->width > 0 ? *plot.feasible : plot.domain;
    return coverage.width > 0 ? QSize(coverage.width, coverage.height)
                              : QSize(plot.view.width, plot.view.height);
}

/// The shares of a whole run, to compare at once.
std::uint64_t runAt(const std::uint8_t* shares) {
    std::uint64_t all = 0;
    std::memcpy(&all, shares, kTintRun);
    return all;
}

class ShadingPainter {
public:
    explicit ShadingPainter(const ProblemPlot& plot)
        : contourMap_(plot.contourMap),
          feasible_(*plot.feasible),
          domain_(plot.domain),
          size_(sizeOfShading(plot)),
          endsAtRegion_(plot.endsAtRegion()) {
        for (int i = 0; i <= kTints; ++i) {
            const QRgb tint =
                (i < kTints ? shadeColor(i / (kTints - 1.0))
                            : colorOf(contourMap_.shade.empty() ? Surface::Paper : Surface::Panel))
                    .rgb();
            inside_[i] = mixed(tint, colorOf(Surface::Feasible).rgb(), 170);
            outside_[i] = endsAtRegion_ ? colorOf(Surface::Panel).rgb() : tint;
        }
    }

    /// The rows from `top` on of an image of this size, which may be another than the plot's.
    void paintBand(QImage& band, int top, QSize whole) const {
        std::vector<int> tints;
        std::vector<QRgb> unstretched(whole.width() == size_.width() ? 0 : size_.width());
        const double step = size_.width() / static_cast<double>(whole.width());
        for (int row = 0, tinted = -1; row < band.height(); ++row) {
            const int y = (2 * (top + row) + 1) * size_.height() / (2 * whole.height());
            if (std::exchange(tinted, y / kTintRows) != y / kTintRows)
                tints = tintsAlong(std::min(tinted * kTintRows + kTintRows / 2, size_.height() - 1));
            auto* line = reinterpret_cast<QRgb*>(band.scanLine(row));
            paintRow(y, tints, unstretched.empty() ? line : unstretched.data());
            for (int x = 0; x < whole.width() && !unstretched.empty(); ++x)
                line[x] = unstretched[static_cast<int>((x + 0.5) * step)];
        }
    }

private:
    void paintRow(int y, std::span<const int> tints, QRgb* line) const {
        const int width = size_.width();
        const std::uint8_t* covered =
            feasible_.width > 0 ? &feasible_.values[static_cast<std::size_t>(y) * feasible_.width] : nullptr;
        for (int x = 0; x < width; x += kTintRun) {
            const int tint = tints[x / kTintRun];
            const int count = std::min(kTintRun, width - x);
            const std::uint64_t all = covered != nullptr && count == kTintRun ? runAt(covered + x) : 0;
            if (count == kTintRun && (all == 0 || ~all == 0)) {
                std::fill_n(line + x, kTintRun, QRgb{all == 0 ? outside_[tint] : inside_[tint]});
                continue;
            }
            for (int i = x; i < x + count; ++i)
                line[i] = mixed(outside_[tint], inside_[tint],
                                covered != nullptr ? covered[i] + covered[i] / 128U : 0);
        }
        if (domain_.width > 0)
            cutToDomain(&domain_.values[static_cast<std::size_t>(y) * domain_.width], line);
    }

    void cutToDomain(const std::uint8_t* shares, QRgb* line) const {
        const QRgb outside = outside_[kTints];
        for (int x = 0; x < domain_.width; x += kTintRun) {
            const int count = std::min(kTintRun, domain_.width - x);
            if (count == kTintRun && runAt(shares + x) == 0) {
                std::fill_n(line + x, kTintRun, outside);
            } else if (count < kTintRun || ~runAt(shares + x) != 0) {
                for (int i = x; i < x + count; ++i)
                    line[i] = mixed(outside, line[i], shares[i] + shares[i] / 128U);
            }
        }
    }

    /// One for each run.
    std::vector<int> tintsAlong(int y) const {
        const std::vector<float> ranks = ranksAlong(y);
        const float step =
            static_cast<float>(std::max(contourMap_.columns - 1, 0)) / static_cast<float>(size_.width());
        std::vector<int> tints((size_.width() + kTintRun - 1) / kTintRun);
        for (std::size_t i = 0; i < tints.size(); ++i) {
            const float place = static_cast<float>(i * kTintRun) * step;
            const auto column = static_cast<int>(place);
            const float rank = between(ranks[column], ranks[column + 1], place - static_cast<float>(column));
            tints[i] = std::isnan(rank) ? kTints : static_cast<int>(rank * (kTints - 1));
        }
        // A run is sampled at its left end, which may lie outside though the rest is inside.
        for (std::size_t i = 1; i < tints.size() && domain_.width > 0; ++i) {
            if (tints[i - 1] == kTints) tints[i - 1] = tints[i];
        }
        return tints;
    }

    /// Where one end has no value, an edge cuts the tint off, or else the nearer end decides.
    float between(float a, float b, float share) const {
        const float value = a + share * (b - a);
        return !std::isnan(value)                   ? value
               : endsAtRegion_ || domain_.width > 0 ? std::fmax(a, b)
               : share < 0.5F                       ? a
                                                    : b;
    }

    std::vector<float> ranksAlong(int y) const {
        std::vector<float> ranks(contourMap_.columns + 2, std::nanf(""));
        const float place =
            static_cast<float>(y * (contourMap_.rows - 1)) / static_cast<float>(size_.height());
        const auto row = static_cast<int>(place);
        for (int i = 0; i < contourMap_.columns && contourMap_.rows > 1; ++i) {
            ranks[i] = between(contourMap_.shade[row * contourMap_.columns + i],
                               contourMap_.shade[(row + 1) * contourMap_.columns + i],
                               place - static_cast<float>(row));
        }
        return ranks;
    }

    const ContourMap& contourMap_;
    const Coverage& feasible_;
    const Coverage& domain_;
    QSize size_;
    bool endsAtRegion_;
    std::array<QRgb, kTints + 1> inside_{};  ///< The last is for where the function has no value.
    std::array<QRgb, kTints + 1> outside_{};
};

QImage imageFor(const Viewport& view, double ratio) {
    QImage image(QSize(view.width, view.height) * ratio, QImage::Format_RGB32);
    if (image.isNull()) throw std::bad_alloc();
    image.setDevicePixelRatio(ratio);
    return image;
}

}  // namespace

QImage paintShading(const ProblemPlot& plot) {
    QImage image = imageFor(plot.view, 1);
    ShadingPainter(plot).paintBand(image, 0, image.size());
    return image;
}

ProblemImage::ProblemImage(const ProblemPlot& plot, double ratio)
    : image_(imageFor(plot.view, ratio)),
      painting_(inBands(image_, [shading = ShadingPainter(plot), shapes = Shapes(plot.figure, plot.view),
                                 ratio, size = image_.size()](QPainter& painter, QImage& band, int top) {
          shading.paintBand(band, top, size);
          painter.scale(ratio, ratio);
          shapes.paint(painter);
      })) {}

ProblemImage::ProblemImage(const ProblemPlot& plot, double ratio,
                           const std::shared_ptr<const PackedImage>& packed)
    : packed_(packed),
      image_(imageFor(plot.view, ratio)),
      painting_(inBands(image_, [packed](QPainter& /*painter*/, QImage& band, int top) {
          packed->unpack(band, {0, top});
      })) {}

void ProblemImage::draw(QPainter& painter, const QRectF& target) {
    auto* screen = dynamic_cast<QImage*>(painter.device());
    const QRectF whole = painter.deviceTransform().mapRect(target);
    const QPoint corner = whole.topLeft().toPoint();
    const auto raster = packed_ && screen != nullptr ? Raster::behind(painter) : std::nullopt;
    if (!raster || whole != QRect(corner, image_.size())) return painter.drawImage(target, finished());
    const QRect shown = whole.toRect() & raster->clip();
    if (shown.isEmpty()) return;
    QImage part = windowOn(*screen, shown);
    packed_->unpack(part, shown.topLeft() - corner);
}

const QImage& ProblemImage::finished() {
    painting_.finish();
    return image_;
}

}  // namespace kktlab
