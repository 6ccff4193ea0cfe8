#if BRUME_HAVE_DRACO
#include <draco/compression/decode.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>

#include <algorithm>
#include <cstring>
#include <limits>
#endif

// After the C++ headers, whose streams have a method named like the macro `fail`.
extern "C" {
#include "scene/gltf/draco.h"
}

#if BRUME_HAVE_DRACO
struct DracoMesh {
    std::unique_ptr<draco::PointCloud> points;
    const draco::Mesh *faces; // the same object, or null for a point cloud
};

namespace {

draco::DecoderBuffer buffer_of(const uint8_t *data, size_t size) {
    draco::DecoderBuffer buffer;
    buffer.Init(reinterpret_cast<const char *>(data), size);
    return buffer;
}

// The layout is that of Draco's bitstream from version 2.2, which glTF requires.
bool read_counts(draco::DecoderBuffer buffer, DracoCounts *counts) {
    uint8_t header[11];
    if (!buffer.Decode(header, sizeof header) || memcmp(header, "DRACO", 5) != 0)
        return false;
    uint8_t major = header[5], minor = header[6], geometry = header[7], method = header[8];
    bool has_metadata = header[10] & 0x80;
    draco::GeometryMetadata metadata;
    if (major != 2 || minor < 2 ||
        (has_metadata && !draco::MetadataDecoder().DecodeGeometryMetadata(&buffer, &metadata)))
        return false;
    uint32_t vertices = 0, faces = 0;
    uint8_t traversal = 0;
    bool ok;
    if (geometry == draco::POINT_CLOUD)
        ok = buffer.Decode(&vertices);
    else if (method == draco::MESH_EDGEBREAKER_ENCODING)
        ok = buffer.Decode(&traversal) && draco::DecodeVarint(&vertices, &buffer) &&
             draco::DecodeVarint(&faces, &buffer);
    else
        ok = draco::DecodeVarint(&faces, &buffer) && draco::DecodeVarint(&vertices, &buffer);
    *counts = {vertices, 3 * uint64_t(faces)};
    return ok;
}

template <class Component>
void convert(const draco::PointAttribute &attribute, size_t count, bool normalized, size_t width,
             float *out) {
    size_t taken = std::min(width, size_t(attribute.num_components()));
    bool scaled = normalized && std::numeric_limits<Component>::is_integer;
    float largest = float(std::numeric_limits<Component>::max());
    for (uint32_t i = 0; i < count; i++) {
        draco::AttributeValueIndex index = attribute.mapped_index(draco::PointIndex(i));
        for (size_t c = 0; index.value() < attribute.size() && c < taken; c++) {
            Component value;
            memcpy(&value, attribute.GetAddress(index) + c * sizeof value, sizeof value);
            out[i * width + c] = scaled ? std::max(float(value) / largest, -1.0f) : float(value);
        }
    }
}

} // namespace

bool draco_peek(const uint8_t *data, size_t size, DracoCounts *counts, Error *error) {
    try {
        return read_counts(buffer_of(data, size), counts) ||
               fail(error, "its Draco header is damaged, or older than version 2.2");
    } catch (const std::exception &) {
        return fail(error, "out of memory while reading its Draco header");
    }
}

DracoMesh *draco_decode(const uint8_t *data, size_t size, DracoCounts *counts, Error *error) {
    try {
        draco::DecoderBuffer buffer = buffer_of(data, size);
        auto result = draco::Decoder().DecodePointCloudFromBuffer(&buffer);
        if (!result.ok()) {
            error_set(error, false, "its Draco data is damaged: %s", result.status().error_msg());
            return nullptr;
        }
        auto *mesh = new DracoMesh{std::move(result).value(), nullptr};
        mesh->faces = dynamic_cast<const draco::Mesh *>(mesh->points.get());
        *counts = {mesh->points->num_points(),
                   mesh->faces ? 3 * uint64_t(mesh->faces->num_faces()) : 0};
        return mesh;
    } catch (const std::exception &) {
        error_set(error, false, "out of memory while decoding its Draco data");
        return nullptr;
    }
}

void draco_destroy(DracoMesh *mesh) {
    delete mesh;
}

void draco_read_indices(const DracoMesh *mesh, uint32_t *out) {
    for (draco::FaceIndex face(0); face < mesh->faces->num_faces(); ++face)
        for (const draco::PointIndex &corner : mesh->faces->face(face))
            *out++ = corner.value();
}

bool draco_read_floats(const DracoMesh *mesh, int32_t id, bool normalized, size_t width, float *out,
                       Error *error) {
    const draco::PointAttribute *attribute = mesh->points->GetAttributeByUniqueId(uint32_t(id));
    size_t count = mesh->points->num_points();
    if (!attribute || (!attribute->is_mapping_identity() && attribute->indices_map_size() < count))
        return fail(error, "its Draco data has no attribute %d", id);
    static const struct {
        draco::DataType type;
        decltype(&convert<float>) read;
    } readers[] = {{draco::DT_INT8, convert<int8_t>},   {draco::DT_UINT8, convert<uint8_t>},
                   {draco::DT_INT16, convert<int16_t>}, {draco::DT_UINT16, convert<uint16_t>},
                   {draco::DT_INT32, convert<int32_t>}, {draco::DT_UINT32, convert<uint32_t>},
                   {draco::DT_FLOAT32, convert<float>}};
    for (const auto &reader : readers) {
        if (reader.type == attribute->data_type()) {
            reader.read(*attribute, count, normalized, width, out);
            return true;
        }
    }
    return fail(error, "its Draco attribute %d has a type that glTF does not", id);
}
#else
bool draco_peek(const uint8_t *, size_t, DracoCounts *, Error *error) {
    return fail(error, "this build cannot read Draco data; install libdraco-dev and build again");
}

DracoMesh *draco_decode(const uint8_t *data, size_t size, DracoCounts *counts, Error *error) {
    draco_peek(data, size, counts, error);
    return nullptr;
}

void draco_destroy(DracoMesh *) {
}

void draco_read_indices(const DracoMesh *, uint32_t *) {
}

bool draco_read_floats(const DracoMesh *, int32_t, bool, size_t, float *, Error *error) {
    return draco_peek(nullptr, 0, nullptr, error);
}
#endif
