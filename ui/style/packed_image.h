#pragma once

#include <QImage>
#include <vector>

namespace kktlab {

/// An opaque 32-bit image as runs of equal pixels. A landscape takes about a tenth of its memory so, and
/// unpacks far faster than it is painted.
class PackedImage {
public:
    explicit PackedImage(const QImage& image);

    std::size_t bytes() const { return runs_.size() * sizeof(QRgb); }

    /// Fills `part` from the image's pixels at `corner` on, which must all exist.
    void unpack(QImage& part, QPoint corner) const;

private:
    int width_;
    std::vector<QRgb> runs_;  ///< The length stands in place of the alpha.
    std::vector<std::size_t> rowStarts_;
};

}  // namespace kktlab
