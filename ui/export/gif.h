#pragma once

#include <QImage>
#include <memory>

struct GifFileType;

namespace kktlab {

/// Builds a looping GIF in memory. Throws FileError.
class GifWriter {
public:
    /// The palette is taken from `samples`, which have the size of every frame.
    explicit GifWriter(const std::vector<QImage>& samples);

    void add(const QImage& frame, int hundredths);
    QByteArray finish();

private:
    std::uint8_t nearest(QRgb color);

    QByteArray bytes_;
    std::vector<QRgb> palette_;
    std::vector<std::int16_t> known_;  ///< The palette's nearest colour, by the leading bits.
    std::vector<std::uint8_t> shown_;
    std::unique_ptr<GifFileType, void (*)(GifFileType*)> file_;
};

}  // namespace kktlab
