#include "core/picture/space/mesh.h"

#include <bit>

#include "core/picture/space/solid.h"

namespace kktlab {

Mesh meshOf(const Solid& solid) {
    Mesh mesh;
    const double first = solid.levels.empty() ? 0 : solid.levels.front();
    const double scale = solid.levels.size() > 1 ? 1 / (solid.levels.back() - first) : 1;
    for (const double level : solid.levels)
        mesh.levels.insert(mesh.levels.end() - 1, static_cast<float>(scale * (level - first)));
    // The latest vertex with each hash. One that is forgotten is only stored twice.
    constexpr unsigned kHashBits = 14;
    std::vector<std::uint32_t> latest(std::size_t{1} << kHashBits);
    const auto indexOf = [&](const Mesh::Vertex& vertex) {
        std::uint32_t hash = 0;
        for (const float part : vertex.place)
            hash = (hash + std::bit_cast<std::uint32_t>(part)) * 0x9E3779B1U;
        std::uint32_t& index = latest[hash >> (32 - kHashBits)];
        if (mesh.vertices.empty() || mesh.vertices[index] != vertex) {
            index = static_cast<std::uint32_t>(mesh.vertices.size());
            mesh.vertices.push_back(vertex);
        }
        return index;
    };
    const Spot centre = solid.centre();
    const Spot units = solid.units();
    for (const Facet& facet : solid.facets) {
        Mesh::Face& face = mesh.faces.emplace_back(
            Mesh::Face{static_cast<std::uint32_t>(mesh.corners.size()),
                       static_cast<std::uint32_t>(facet.corners.size()), facet.finish});
        for (const Corner& corner : facet.corners) {
            const double value = scale * (corner[3] - first);
            const bool hasColour = std::abs(value) < 1e15;
            if (!hasColour) face.finish = Finish::Glass;
            mesh.corners.push_back(
                indexOf({(corner.head<3>() - centre).cwiseQuotient(units).cast<float>(),
                         corner.tail<3>().cast<float>(), hasColour ? static_cast<float>(value) : 0}));
        }
    }
    return mesh;
}

}  // namespace kktlab
