#include "ui/style/packed_image.h"

#include <algorithm>
#include <span>

namespace kktlab {
namespace {

/// Each run is written this long and then overwritten by the next, so that no branch depends on its length.
constexpr int kLongestRun = 16;

}  // namespace

PackedImage::PackedImage(const QImage& image) : width_(image.width()), rowStarts_{0} {
    for (int y = 0; y < image.height(); ++y) {
        const auto* line = reinterpret_cast<const QRgb*>(image.constScanLine(y));
        for (int x = 0; x < width_;) {
            int length = 1;
            while (length < std::min(kLongestRun, width_ - x) && line[x + length] == line[x]) ++length;
            runs_.push_back((line[x] & RGB_MASK) | static_cast<QRgb>(length) << 24U);
            x += length;
        }
        rowStarts_.push_back(runs_.size());
    }
    runs_.shrink_to_fit();
}

void PackedImage::unpack(QImage& part, QPoint corner) const {
    std::vector<QRgb> row(width_ + kLongestRun);
    for (int y = 0; y < part.height(); ++y) {
        QRgb* next = row.data();
        const std::size_t first = rowStarts_[corner.y() + y];
        for (const QRgb run : std::span(runs_).subspan(first, rowStarts_[corner.y() + y + 1] - first)) {
            std::fill_n(next, kLongestRun, run | ~RGB_MASK);
            next += qAlpha(run);
        }
        std::copy_n(row.begin() + corner.x(), part.width(), reinterpret_cast<QRgb*>(part.scanLine(y)));
    }
}

}  // namespace kktlab
