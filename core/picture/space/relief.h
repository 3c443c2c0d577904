#pragma once

#include "core/picture/space/solid.h"

namespace kktlab {

/// The rows are the directions across, up and toward the viewer.
Eigen::Matrix3d axesOf(Camera camera);

/// A parallel projection of a solid's box onto the pixels of a blank chart.
class Perspective {
public:
    Perspective(const Solid& solid, Camera camera, const Viewport& view);

    /// Across, up, and toward the viewer, all in pixels.
    Spot seen(const Spot& spot) const { return turn_ * (spot - centre_) + middle_; }
    const Eigen::Matrix3d& axes() const { return axes_; }
    double pixelsPerUnit() const { return pixels_; }

    Point operator()(const Spot& spot) const {
        const Spot pixels = seen(spot);
        return {pixels[0], pixels[1]};
    }

private:
    Eigen::Matrix3d axes_;
    Eigen::Matrix3d turn_;
    Spot centre_;
    Spot middle_;
    double pixels_;
};

/// A solid's facets as shaded pixels, with the depth of each, so that what lies behind them can be told.
class Relief {
public:
    /// 0xAARRGGBB, with the colours multiplied by the opacity.
    using Pixel = std::uint32_t;

    /// With `ratio` pixels to one of the view's. It keeps its memory from one call to the next.
    void render(const Solid& solid, const Perspective& perspective, const Viewport& view, double ratio,
                const std::function<Pixel(Ink)>& colourOf);

    int width() const { return width_; }
    int height() const { return height_; }

    /// By rows from the top.
    const std::vector<Pixel>& pixels() const { return pixels_; }

    /// `seen` is as the perspective gives it.
    bool hides(const Spot& seen) const;

private:
    int width_ = 0;
    int height_ = 0;
    double ratio_ = 1;
    double top_ = 0;
    std::vector<Pixel> pixels_;
    std::vector<float> depths_;
};

}  // namespace kktlab
