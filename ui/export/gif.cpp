#include "ui/export/gif.h"

#include <algorithm>
#include <gif_lib.h>
#include <map>

#include "ui/document/files.h"

namespace kktlab {
namespace {

constexpr std::uint8_t kUnchanged = 255;

int binOf(QRgb color) {
    return (qRed(color) / 4 * 64 + qGreen(color) / 4) * 64 + qBlue(color) / 4;
}

int squaredDistance(QRgb a, QRgb b) {
    const int red = qRed(a) - qRed(b);
    const int green = qGreen(a) - qGreen(b);
    const int blue = qBlue(a) - qBlue(b);
    return red * red + green * green + blue * blue;
}

/// Each next colour is the one that is worst served so far, by its distance and how often it occurs.
std::vector<QRgb> choosePalette(const std::vector<QImage>& samples) {
    struct Use {
        QRgb color = 0;
        double count = 0;
        int distance = 200'000;
    };
    std::map<int, Use> uses;
    for (const QImage& image : samples) {
        for (int i = 0; i < image.width() * image.height(); i += 3) {
            const QRgb color = image.pixel(i % image.width(), i / image.width());
            ++uses.try_emplace(binOf(color), Use{color}).first->second.count;
        }
    }
    std::vector<QRgb> palette;
    while (palette.size() < kUnchanged) {
        palette.push_back(std::ranges::max_element(uses, {}, [](const auto& use) {
                              return use.second.count * use.second.distance;
                          })->second.color);
        for (auto& use : uses)
            use.second.distance =
                std::min(use.second.distance, squaredDistance(use.second.color, palette.back()));
    }
    return palette;
}

void requireGifOk(int result) {
    if (result != GIF_OK) throw FileError("Cannot make the GIF.");
}

}  // namespace

GifWriter::GifWriter(const std::vector<QImage>& samples)
    : palette_(choosePalette(samples)),
      known_(1U << 18U, -1),
      shown_(samples[0].sizeInBytes() / 4, kUnchanged),
      file_(EGifOpen(
                &bytes_,
                [](GifFileType* file, const GifByteType* data, int count) {
                    static_cast<QByteArray*>(file->UserData)
                        ->append(reinterpret_cast<const char*>(data), count);
                    return count;
                },
                nullptr),
            [](GifFileType* file) { EGifCloseFile(file, nullptr); }) {
    requireGifOk(file_ ? GIF_OK : GIF_ERROR);
    std::array<GifColorType, 256> colors{};
    std::ranges::transform(palette_, colors.begin(), [](QRgb color) {
        return GifColorType{static_cast<GifByteType>(qRed(color)), static_cast<GifByteType>(qGreen(color)),
                            static_cast<GifByteType>(qBlue(color))};
    });
    const ColorMapObject map{256, 8, false, colors.data()};
    EGifSetGifVersion(file_.get(), true);
    requireGifOk(EGifPutScreenDesc(file_.get(), samples[0].width(), samples[0].height(), 8, 0, &map));
    constexpr std::array<GifByteType, 3> kForever{1, 0, 0};
    requireGifOk(EGifPutExtensionLeader(file_.get(), APPLICATION_EXT_FUNC_CODE));
    requireGifOk(EGifPutExtensionBlock(file_.get(), 11, "NETSCAPE2.0"));
    requireGifOk(EGifPutExtensionBlock(file_.get(), 3, kForever.data()));
    requireGifOk(EGifPutExtensionTrailer(file_.get()));
}

std::uint8_t GifWriter::nearest(QRgb color) {
    std::int16_t& known = known_[binOf(color)];
    if (known < 0)
        known = static_cast<std::int16_t>(
            std::ranges::min_element(palette_, {},
                                     [color](QRgb each) { return squaredDistance(each, color); }) -
            palette_.begin());
    return static_cast<std::uint8_t>(known);
}

void GifWriter::add(const QImage& frame, int hundredths) {
    const GraphicsControlBlock control{DISPOSE_DO_NOT, false, hundredths, kUnchanged};
    std::array<GifByteType, 4> block{};
    EGifGCBToExtension(&control, block.data());
    requireGifOk(EGifPutExtension(file_.get(), GRAPHICS_EXT_FUNC_CODE, 4, block.data()));
    requireGifOk(EGifPutImageDesc(file_.get(), 0, 0, frame.width(), frame.height(), false, nullptr));
    std::vector<GifPixelType> line(frame.width());
    auto shown = shown_.begin();
    for (int y = 0; y < frame.height(); ++y) {
        const auto* pixels = reinterpret_cast<const QRgb*>(frame.constScanLine(y));
        for (int x = 0; x < frame.width(); ++x) {
            const std::uint8_t color = nearest(pixels[x]);
            line[x] = std::exchange(*shown++, color) == color ? kUnchanged : color;
        }
        requireGifOk(EGifPutLine(file_.get(), line.data(), frame.width()));
    }
}

QByteArray GifWriter::finish() {
    file_.reset();
    return bytes_;
}

}  // namespace kktlab
