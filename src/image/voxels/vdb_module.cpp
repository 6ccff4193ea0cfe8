#include <openvdb/io/Stream.h>
#include <openvdb/openvdb.h>
#include <tbb/global_control.h>

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <fstream>
#include <stdexcept>

extern "C" {
#include "image/voxels/vdb_module.h"
}

namespace {

using openvdb::CoordBBox;
using openvdb::GridBase;

// A fault of the file that is not damage.
struct Refusal : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// io::File reads past the end of a file without a word, so this walks it first.
struct LengthCheck : openvdb::io::Archive {
    void run(const char *path, uint64_t size) {
        std::ifstream in(path, std::ios::binary);
        in.exceptions(std::ios::failbit | std::ios::badbit);
        readHeader(in);
        if (!inputHasGridOffsets()) {
            openvdb::io::Stream whole(in.seekg(0), false);
            return;
        }
        setFormatVersion(in);
        openvdb::MetaMap().readMeta(in);
        for (int32_t left = readGridCount(in); left > 0; left--) {
            openvdb::io::GridDescriptor grid;
            grid.read(in);
            if (uint64_t(grid.getEndPos()) > size || grid.getEndPos() < in.tellg())
                in.setstate(std::ios::failbit);
            grid.seekToEnd(in);
        }
    }
};

bool is_scalar(const GridBase &grid) {
    return grid.isType<openvdb::FloatGrid>() || grid.isType<openvdb::DoubleGrid>();
}

// The higher, the likelier that it holds density; 0 if it does not.
int rank(const GridBase &grid) {
    if (!is_scalar(grid) || grid.getGridClass() == openvdb::GRID_LEVEL_SET)
        return 0;
    std::string name = grid.getName();
    for (char &letter : name)
        letter = char(std::tolower(static_cast<unsigned char>(letter)));
    if (name == "density")
        return 3;
    // The other fields that simulations write.
    for (const char *other :
         {"temperature", "heat", "flame", "flames", "fuel", "pressure", "shadow"})
        if (name == other)
            return 0;
    return grid.getGridClass() == openvdb::GRID_FOG_VOLUME ? 2 : 1;
}

const GridBase &choose(const openvdb::GridPtrVec &grids) {
    const GridBase *best = nullptr;
    bool is_tied = false;
    std::string names;
    for (const GridBase::Ptr &grid : grids) {
        const int lead = rank(*grid) - (best ? rank(*best) : 0);
        is_tied = lead == 0 || (lead < 0 && is_tied);
        best = lead > 0 ? grid.get() : best;
        names +=
            (names.empty() ? "'" : ", '") + grid->getName() + "' (" +
            (grid->getGridClass() == openvdb::GRID_LEVEL_SET ? "a level set" : grid->valueType()) +
            ")";
    }
    if (!best || (is_tied && rank(*best) < 3))
        throw Refusal("the file has no grid of floats named density; it has " +
                      (names.empty() ? "no grids" : names));
    return *best;
}

struct Size {
    uint64_t sides[3];
    explicit Size(const CoordBBox &box) {
        for (int k = 0; k < 3; k++)
            sides[k] = box.empty() ? 1 : uint64_t(int64_t(box.max()[k]) - box.min()[k] + 1);
    }
};

template <typename Tree> void copy(const GridBase &grid, const CoordBBox &box, float *values) {
    const Tree &tree = static_cast<const Tree &>(grid.constBaseTree());
    const Size size(box);
    if (tree.background() != 0)
        std::fill_n(values, size.sides[0] * size.sides[1] * size.sides[2],
                    float(tree.background()));
    const auto fill = [&](const CoordBBox &cells, float value) {
        if (!box.isInside(cells))
            throw std::runtime_error("a node lies outside its parent");
        const openvdb::Coord low = cells.min() - box.min(), high = cells.max() - box.min();
        for (int z = low.z(); z <= high.z(); z++)
            for (int y = low.y(); y <= high.y(); y++)
                std::fill_n(values + (z * size.sides[1] + y) * size.sides[0] + low.x(),
                            high.x() - low.x() + 1, value);
    };
    auto tile = tree.cbeginValueOn();
    for (tile.setMaxDepth(tile.getLeafDepth() - 1); tile; ++tile)
        fill(tile.getBoundingBox(), float(*tile));
    for (auto leaf = tree.cbeginLeaf(); leaf; ++leaf)
        for (auto voxel = leaf->cbeginValueOn(); voxel; ++voxel) {
            const openvdb::Coord at = voxel.getCoord();
            fill({at, at}, float(*voxel));
        }
}

// A voxel's centre is at its index.
Transform placement(const GridBase &grid, const CoordBBox &box) {
    const openvdb::math::Transform &to_world = grid.transform();
    if (!to_world.isLinear())
        throw Refusal("the grid has the shape of a camera's frustum: resample it into a box");
    const Size size(box);
    const openvdb::Vec3d middle = (box.min().asVec3d() + box.max().asVec3d()) / 2;
    const openvdb::Vec3d centre = to_world.indexToWorld(middle);
    Vec3 axes[3];
    for (int k = 0; k < 3; k++) {
        openvdb::Vec3d side(0.0);
        side[k] = double(size.sides[k]);
        side = to_world.baseMap()->applyJacobian(side);
        axes[k] = vec3(side.x(), side.y(), side.z());
    }
    return {axes[0], axes[1], axes[2], vec3(centre.x(), centre.y(), centre.z())};
}

bool read(VdbRequest *request, Error *error) {
    // A copy of a process has one thread, and each new one would count against its memory.
    const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
    openvdb::initialize();
    LengthCheck().run(request->path, request->file_size);
    openvdb::io::File file(request->path);
    file.open(false);
    const openvdb::GridPtrVecPtr grids = file.readAllGridMetadata();
    const GridBase &chosen = choose(*grids);
    // Most files state their box, which saves reading one that is too large.
    const auto low = chosen.getMetadata<openvdb::Vec3IMetadata>(GridBase::META_FILE_BBOX_MIN);
    const auto high = chosen.getMetadata<openvdb::Vec3IMetadata>(GridBase::META_FILE_BBOX_MAX);
    if (low && high &&
        !request->check_size(
            Size({openvdb::Coord(low->value()), openvdb::Coord(high->value())}).sides, error))
        return false;

    // Grids may share a name, or have none. A unique name then ends in the grid's number.
    GridBase::Ptr grid;
    for (auto name = file.beginName(); !grid && name != file.endName(); ++name) {
        const GridBase::Ptr next = file.readGridMetadata(*name);
        if (rank(*next) == rank(chosen))
            grid = file.readGrid(*name);
    }
    if (!grid)
        throw std::runtime_error("its list of grids is wrong");
    CoordBBox box = grid->evalActiveVoxelBoundingBox();
    if (box.empty())
        box = CoordBBox(0, 0, 0, 0, 0, 0);
    request->to_world = placement(*grid, box);
    box.min().asXYZ(request->first[0], request->first[1], request->first[2]);
    float *values = request->allocate(request, Size(box).sides, error);
    if (values && grid->isType<openvdb::FloatGrid>())
        copy<openvdb::FloatTree>(*grid, box, values);
    else if (values)
        copy<openvdb::DoubleTree>(*grid, box, values);
    return values != nullptr;
}

} // namespace

extern "C" bool brume_vdb_read(VdbRequest *request, Error *error) {
    std::string message;
    try {
        return read(request, error);
    } catch (const Refusal &refusal) {
        message = refusal.what();
    } catch (const std::ios::failure &) {
        message = "the file ends early: it is truncated or damaged";
    } catch (const std::bad_alloc &) {
        message = "the file is damaged or too large: reading it takes too much memory";
    } catch (const std::exception &fault) {
        message = "the file is damaged, or of a kind that this OpenVDB cannot read: " +
                  std::string(fault.what()).substr(0, 200);
    }
    error->is_usage = false;
    std::snprintf(error->message, sizeof error->message, "%s", message.c_str());
    return false;
}
