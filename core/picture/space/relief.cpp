#include "core/picture/space/relief.h"

#include <cstring>
#include <numbers>

#include "core/model/base/parallel.h"
#include "core/picture/scene/colour_bar.h"

namespace kktlab {
namespace {

constexpr int kFarAwayByte = 0xF0;  ///< Four of them make a depth of −6·10²⁹.
constexpr int kRenderParts = 16;

using Four = Eigen::Array4f;

// Eigen's own forms of these three go through memory, and stall.
inline Four fourOf(float a, float b, float c, float d) {
    static constexpr std::array<float, 7> kOne{0, 0, 0, 1, 0, 0, 0};
    const auto unit = [](int i) { return Eigen::Map<const Four>(&kOne[3 - i]); };
    return (a * unit(0) + b * unit(1)) + (c * unit(2) + d * unit(3));
}

inline float leastOf(const Four& v) {
    return std::min(std::min(v[0], v[1]), std::min(v[2], v[3]));
}

inline float mostOf(const Four& v) {
    return std::max(std::max(v[0], v[1]), std::max(v[2], v[3]));
}

/// What changes evenly across a face. The light is out of 256.
enum Trait : std::uint8_t { kDepth, kValue, kLight, kFacing };

/// In the relief's pixels, from the top left.
struct LitCorner {
    float x;
    float y;
    Four traits;
};

struct LitMesh {
    const Mesh& source;
    std::vector<LitCorner> vertices;
    /// The faces that reach each part of the picture.
    std::array<std::vector<Mesh::Face>, kRenderParts> parts{};
    std::array<std::vector<Relief::Pixel>, 2> colours{};  ///< Of the bands: in full, and pale.
};

/// Each channel times `share` out of 256.
Relief::Pixel dimmed(Relief::Pixel pixel, unsigned share) {
    return (((pixel & 0xFF00FFU) * share >> 8U) & 0xFF00FFU) |
           ((((pixel >> 8U) & 0xFF00FFU) * share) & 0xFF00FF00U);
}

/// From a lamp above the viewer's left shoulder. A graph's underside is darker.
float lightOn(const Eigen::Vector3f& normal, bool isGraph) {
    const float side = std::copysign(1.0F, normal[2]);
    const float toLamp = side * (-0.38F * normal[0] + 0.55F * normal[1] + 0.743F * normal[2]);
    return (isGraph && side < 0 ? 205.0F : 256.0F) *
           (0.66F + 0.14F * (toLamp + std::abs(toLamp)) + 0.07F * side * normal[2]);
}

LitMesh lit(const Solid& solid, const Perspective& perspective, double top, double ratio) {
    const Eigen::Matrix3f axes = perspective.axes().cast<float>();
    const Eigen::Vector3f scale = (perspective.pixelsPerUnit() * Spot(ratio, -ratio, 1)).cast<float>();
    const Spot middle = perspective.seen(solid.centre());
    const Eigen::Vector3f shift = Spot(ratio * middle[0], ratio * (top - middle[1]), middle[2]).cast<float>();
    LitMesh mesh{solid.mesh, {}};
    mesh.vertices.reserve(solid.mesh.vertices.size());
    for (const Mesh::Vertex& vertex : solid.mesh.vertices) {
        const Eigen::Vector3f seen = axes.lazyProduct(vertex.place).cwiseProduct(scale) + shift;
        const Eigen::Vector3f normal = axes.lazyProduct(vertex.normal);
        mesh.vertices.push_back(
            {seen[0],
             seen[1],
             {seen[2], vertex.value, lightOn(normal, solid.height.has_value()), normal[2]}});
    }
    return mesh;
}

/// The first pixel whose centre is not before this place.
inline int pixelFrom(float place, int least, int most) {
    constexpr float kFarthest = 1e6F;
    return std::max(
        least,
        most - std::max(0, static_cast<int>(std::max(
                               -kFarthest, std::min(kFarthest, static_cast<float>(most) + 0.5F - place)))));
}

void shareOutFaces(LitMesh& mesh, int height, int rowsPerPart) {
    for (Mesh::Face face : mesh.source.faces) {
        float top = 1e30F;
        float bottom = -1e30F;
        float facing = 0;
        for (const std::uint32_t index : std::span(mesh.source.corners).subspan(face.first, face.count)) {
            top = std::min(top, mesh.vertices[index].y);
            bottom = std::max(bottom, mesh.vertices[index].y);
            facing += mesh.vertices[index].traits[kFacing];
        }
        if (face.finish == Finish::Wall) face.finish = facing > 0 ? Finish::Glass : Finish::Opaque;
        const int end = pixelFrom(bottom, 0, height);
        for (int part = pixelFrom(top, 0, height) / rowsPerPart; part * rowsPerPart < end; ++part)
            mesh.parts[part].push_back(face);
    }
}

/// Some rows of the relief, which one thread fills.
class Band {
public:
    using Pixel = Relief::Pixel;

    struct Target {
        Pixel* pixels;
        float* depths;
        int width;
        double ratio;
    };

    Band(const Target& target, const LitMesh& mesh, int top, int bottom)
        : target_(target), mesh_(mesh), top_(top), bottom_(bottom) {}

    void fill(std::span<const Mesh::Face> faces) {
        const std::ptrdiff_t width = target_.width;
        std::fill(target_.pixels + top_ * width, target_.pixels + bottom_ * width, 0);
        std::memset(target_.depths + top_ * width, kFarAwayByte, (bottom_ - top_) * width * sizeof(float));
        for (const bool glass : {false, true}) {
            for (const Mesh::Face& face : faces) {
                if ((face.finish == Finish::Glass) == glass) fillFace(face);
            }
        }
    }

private:
    void fillFace(const Mesh::Face& face) {
        const auto corner = [&](std::size_t i) -> const LitCorner& {
            return mesh_.vertices[mesh_.source.corners[face.first + i]];
        };
        if (face.count == 4 && isSmallAndUnfolded(corner(0), corner(1), corner(2), corner(3)))
            return fillFlat(corner(0), corner(1), corner(2), corner(3), face.finish);
        for (std::size_t i = 2; i < face.count; ++i)
            fillFlat(corner(0), corner(i - 1), corner(i), corner(i), face.finish);
    }

    /// Then it looks flat, and takes half the time of its two triangles.
    static bool isSmallAndUnfolded(const LitCorner& a, const LitCorner& b, const LitCorner& c,
                                   const LitCorner& d) {
        constexpr float kLongestDiagonal = 20;
        const auto turn = [](const LitCorner& p, const LitCorner& q, const LitCorner& r) {
            return (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x);
        };
        const float first = turn(a, b, c);
        return std::min(std::min(first * turn(b, c, d), first * turn(c, d, a)), first * turn(d, a, b)) > 0 &&
               std::max(std::abs(c.x - a.x) + std::abs(c.y - a.y),
                        std::abs(d.x - b.x) + std::abs(d.y - b.y)) < kLongestDiagonal;
    }

    /// A convex quadrilateral, or a triangle with its last corner twice.
    void fillFlat(const LitCorner& a, const LitCorner& b, const LitCorner& c, const LitCorner& d,
                  Finish finish) {
        const Four fromX = fourOf(a.x, b.x, c.x, d.x);
        const Four fromY = fourOf(a.y, b.y, c.y, d.y);
        const Four toX = fourOf(b.x, c.x, d.x, a.x);
        const Four toY = fourOf(b.y, c.y, d.y, a.y);
        const Four tops = fromY.min(toY);
        const Four bottoms = fromY.max(toY);
        const int first = pixelFrom(leastOf(tops), top_, bottom_);
        const int end = pixelFrom(mostOf(bottoms), top_, bottom_);
        const float area = (c.x - a.x) * (d.y - b.y) - (d.x - b.x) * (c.y - a.y);
        if (first >= end || !(std::abs(area) > 1e-6F)) return;
        const Four perColumn =
            ((c.traits - a.traits) * (d.y - b.y) - (d.traits - b.traits) * (c.y - a.y)) / area;
        const Four perRow =
            ((d.traits - b.traits) * (c.x - a.x) - (c.traits - a.traits) * (d.x - b.x)) / area;
        const Four atCorner =
            a.traits + ((b.traits - a.traits) - (b.x - a.x) * perColumn - (b.y - a.y) * perRow) / 2;
        // From a side's middle, so that both faces beside it find the very same crossings.
        const Four middleX = (fromX + toX) / 2;
        const Four middleY = (fromY + toY) / 2;
        const Four runs = (toX - fromX) * (toY - fromY) / (toY - fromY).square().max(1e-18F);
        // The border of two bands is a darker line, which also smooths it.
        const float lineReach =
            static_cast<float>(target_.ratio) *
            std::sqrt(perColumn[kValue] * perColumn[kValue] + perRow[kValue] * perRow[kValue]);
        for (int row = first; row < end; ++row) {
            const float y = static_cast<float>(row) + 0.5F;
            const Four crossings = middleX + (y - middleY) * runs;
            const Four missed = 1e30F * (tops - y).max(y - bottoms).max(0);
            const int left = pixelFrom(leastOf(crossings + missed), 0, target_.width);
            const int right = pixelFrom(mostOf(crossings - missed), 0, target_.width);
            Four traits = atCorner + (y - a.y) * perRow + (static_cast<float>(left) + 0.5F - a.x) * perColumn;
            const std::ptrdiff_t start = std::ptrdiff_t{row} * target_.width;
            for (std::ptrdiff_t i = start + left; i < start + right; ++i, traits += perColumn) {
                if (traits[kDepth] <= target_.depths[i]) continue;
                const Pixel colour = colourOf(traits, lineReach, finish);
                target_.pixels[i] =
                    finish == Finish::Glass ? dimmed(colour, 44) + dimmed(target_.pixels[i], 212) : colour;
                if (finish != Finish::Glass) target_.depths[i] = traits[kDepth];
            }
        }
    }

    Pixel colourOf(const Four& traits, float lineReach, Finish finish) {
        const float* levels = mesh_.source.levels.data();
        const float value = traits[kValue];
        float light = traits[kLight];
        const auto toBorder = [&] { return std::min(value - levels[band_], levels[band_ + 1] - value); };
        if (toBorder() <= lineReach) {
            while (value > levels[band_ + 1]) ++band_;
            while (value <= levels[band_]) --band_;
            if (toBorder() < lineReach) light *= 0.7F + 0.3F * toBorder() / lineReach;
        }
        return dimmed(mesh_.colours[finish == Finish::Pale ? 1 : 0][band_],
                      static_cast<int>(std::min(256.0F, std::max(0.0F, light)))) |
               0xFF000000U;
    }

    Target target_;
    const LitMesh& mesh_;
    int top_;
    int bottom_;
    std::size_t band_ = 0;
};

}  // namespace

Eigen::Matrix3d axesOf(Camera camera) {
    const double turn = camera.turn * std::numbers::pi / 180;
    const double tilt = camera.tilt * std::numbers::pi / 180;
    const Spot level(std::cos(turn), std::sin(turn), 0);
    Eigen::Matrix3d axes;
    axes.row(0) = Spot(-level[1], level[0], 0);
    axes.row(1) = std::cos(tilt) * Spot::UnitZ() - std::sin(tilt) * level;
    axes.row(2) = std::sin(tilt) * Spot::UnitZ() + std::cos(tilt) * level;
    return axes;
}

Perspective::Perspective(const Solid& solid, Camera camera, const Viewport& view)
    : axes_(axesOf(camera)),
      centre_(solid.centre()),
      middle_((view.width - kColourBarRoom + 50) / 2, view.height / 2.0 + 10, 0) {
    // The box fits from every side, so that it keeps its size as it turns.
    const Spot sides =
        Spot(solid.box[0].size(), solid.box[1].size(), solid.box[2].size()).cwiseQuotient(solid.units());
    const double across = std::hypot(sides[0], sides[1]);
    const double up = std::abs(axes_(2, 2)) * across + axes_(1, 2) * sides[2];
    pixels_ = camera.zoom *
              std::max(10.0, std::min((view.width - kColourBarRoom - 80) / across, (view.height - 76) / up));
    turn_ = axes_ * (pixels_ * solid.units().cwiseInverse()).asDiagonal();
}

void Relief::render(const Solid& solid, const Perspective& perspective, const Viewport& view, double ratio,
                    const std::function<Pixel(Ink)>& colourOf) {
    width_ = static_cast<int>(std::lround(ratio * view.width));
    height_ = static_cast<int>(std::lround(ratio * view.height));
    ratio_ = ratio;
    top_ = view.height;
    pixels_.resize(static_cast<std::size_t>(width_) * height_);
    depths_.resize(pixels_.size());
    LitMesh mesh = lit(solid, perspective, top_, ratio);
    const auto bands = static_cast<double>(solid.levels.size() + 1);
    for (std::size_t band = 0; band <= solid.levels.size(); ++band) {
        const Pixel colour = colourOf(inkAlong(Hue::Ramp, (static_cast<double>(band) + 0.5) / bands));
        mesh.colours[0].push_back(dimmed(colour, 216) + dimmed(0xFFFFFFFFU, 40));
        mesh.colours[1].push_back(dimmed(colour, 70) + dimmed(0xFFFFFFFFU, 186));
    }
    const int rows = height_ / kRenderParts + 1;
    shareOutFaces(mesh, height_, rows);
    parallelFor(kRenderParts, [&](std::size_t i) {
        const int top = std::min(height_, static_cast<int>(i) * rows);
        Band({pixels_.data(), depths_.data(), width_, ratio}, mesh, top, std::min(height_, top + rows))
            .fill(mesh.parts[i]);
    });
}

bool Relief::hides(const Spot& seen) const {
    // In the view's pixels: how far a curve on a surface may sink beneath its facets.
    constexpr double kSunk = 3;
    const double x = ratio_ * seen[0];
    const double y = ratio_ * (top_ - seen[1]);
    if (!(x >= 1 && x < width_ - 1 && y >= 1 && y < height_ - 1)) return false;
    const float* centre = &depths_[static_cast<std::size_t>(y) * width_ + static_cast<std::size_t>(x)];
    return std::min({centre[0], centre[-1], centre[1], centre[-width_], centre[width_]}) > seen[2] + kSunk;
}

}  // namespace kktlab
