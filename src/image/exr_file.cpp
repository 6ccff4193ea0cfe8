#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfOutputFile.h>
#include <ImfPartType.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>
#include <ImfThreading.h>
#include <ImfVersion.h>
#include <ImfXdr.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <deque>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>
#include <vector>

// Before the C headers, which would include it with C linkage.
#include <math.h>

extern "C" {
#include "image/codecs.h"
#include "image/exr_file.h"
}

namespace {

// A whole number of blocks in every compression.
constexpr int STRIP_ROWS = 256;
constexpr const char *TRUNCATED = "the file ends early: it is truncated or damaged";

class MemoryStream : public Imf::IStream {
  public:
    MemoryStream(const uint8_t *bytes, size_t size) : IStream("EXR"), bytes_(bytes), size_(size) {
    }
    bool read(char *out, int count) override {
        if (count < 0 || at_ > size_ || uint64_t(count) > size_ - at_)
            throw Iex::InputExc(TRUNCATED);
        std::copy_n(bytes_ + at_, count, out);
        at_ += uint64_t(count);
        return at_ < size_;
    }
    uint64_t tellg() override {
        return at_;
    }
    void seekg(uint64_t at) override {
        at_ = at;
    }

  private:
    const uint8_t *bytes_;
    uint64_t size_, at_ = 0;
};

// The library's destructor writes the table of offsets and swallows failures, so they are kept.
class FileStream : public Imf::OStream {
  public:
    explicit FileStream(FILE *stream) : OStream("EXR"), stream_(stream) {
    }
    void write(const char *data, int count) override {
        note(fwrite(data, 1, size_t(count), stream_) == size_t(count));
        at_ += uint64_t(count);
    }
    uint64_t tellp() override {
        return at_;
    }
    // Only ever back to that table, which follows the header.
    void seekp(uint64_t at) override {
        note(fseek(stream_, long(at), SEEK_SET) == 0);
        at_ = at;
    }
    void throw_if_failed() const {
        if (failure_)
            throw std::runtime_error(strerror(failure_));
    }

  private:
    void note(bool succeeded) {
        if (!succeeded && !failure_)
            failure_ = errno;
    }
    FILE *stream_;
    uint64_t at_ = 0;
    int failure_ = 0;
};

void set_up_library() {
    static std::once_flag once;
    std::call_once(once, [] {
        Imf::staticInitialize();
        Imf::Header::setMaxImageSize(IMAGE_MAX_SIDE, IMAGE_MAX_SIDE);
        Imf::Header::setMaxTileSize(4096, 4096);
        Imf::setGlobalThreadCount(int(std::min(system_core_count(), 16u)));
    });
}

template <typename Work> bool guarded(const char *doing, Error *error, Work work) {
    try {
        set_up_library();
        return work();
    } catch (const std::bad_alloc &) {
        return fail(error, "%s: out of memory", doing);
    } catch (const std::exception &problem) {
        if (strstr(problem.what(), TRUNCATED))
            return fail_truncated(error);
        return fail(error, "%s: %s", doing, problem.what());
    } catch (...) {
        return fail(error, "%s", doing);
    }
}

std::string read_name(MemoryStream &stream) {
    std::string name;
    for (char letter = 0; stream.read(&letter, 1), letter != 0;)
        name += letter;
    return name;
}

// The library takes the memory that an attribute claims before it finds that the file is shorter.
// And it reads a known type whatever length is claimed, so the two must agree.
void check_attribute(MemoryStream &stream, const uint8_t *bytes, size_t size, int version) {
    std::string type = read_name(stream);
    int length = 0;
    Imf::Xdr::read<Imf::StreamIO>(stream, length);
    if (length < 0 || uint64_t(length) > size - stream.tellg())
        throw Iex::InputExc(TRUNCATED);
    if (Imf::Attribute::knownType(type.c_str())) {
        MemoryStream value(bytes + stream.tellg(), size_t(length));
        std::unique_ptr<Imf::Attribute> attribute(Imf::Attribute::newAttribute(type.c_str()));
        attribute->readValueFrom(value, length, version);
        if (value.tellg() != uint64_t(length))
            throw Iex::InputExc(TRUNCATED);
    }
    stream.seekg(stream.tellg() + uint64_t(length));
}

void check_headers(const uint8_t *bytes, size_t size) {
    MemoryStream stream(bytes, size);
    int version = 0;
    stream.seekg(4);
    Imf::Xdr::read<Imf::StreamIO>(stream, version);
    do {
        while (!read_name(stream).empty())
            check_attribute(stream, bytes, size, version);
    } while (Imf::isMultiPart(version) && stream.tellg() < size && bytes[stream.tellg()] != 0);
}

uint64_t span(int low, int high) {
    return uint64_t(int64_t(high) - low + 1);
}

// Calls `load(rows)` for each strip of the data window that lies in `box`, then `copy(from, to,
// count)` for each of its rows, with positions in pixels.
template <typename Load, typename Copy>
void for_rows_in(const Imath::Box2i &box, const Imath::Box2i &data, Load load, Copy copy) {
    int left = std::max(data.min.x, box.min.x), right = std::min(data.max.x, box.max.x);
    int top = std::max(data.min.y, box.min.y), bottom = std::min(data.max.y, box.max.y);
    for (int first = top; left <= right && first <= bottom; first += STRIP_ROWS) {
        int last = std::min(bottom, first + STRIP_ROWS - 1);
        load(Imath::Box2i({data.min.x, first}, {data.max.x, last}));
        for (int y = first; y <= last; y++)
            copy(size_t(y - first) * span(data.min.x, data.max.x) + size_t(left - data.min.x),
                 size_t(y - box.min.y) * span(box.min.x, box.max.x) + size_t(left - box.min.x),
                 span(left, right));
    }
}

size_t strip_pixel_count(const Imath::Box2i &window) {
    return span(window.min.x, window.max.x) *
           std::min<uint64_t>(span(window.min.y, window.max.y), STRIP_ROWS);
}

} // namespace

struct ExrFile {
    ExrFile(const uint8_t *bytes, size_t size) : stream(bytes, size), parts(stream) {
    }
    MemoryStream stream;
    Imf::MultiPartInputFile parts;
    Imath::Box2i data, box; // the data windows of all the parts; what is read
    std::deque<std::string> names;
    std::vector<const char *> stored_names;
    std::vector<ExrChannelInfo> channels;
    size_t left_out = SIZE_MAX;
};

static void list_channels(ExrFile &file, int part) {
    const Imf::Header &header = file.parts.header(part);
    file.data.extendBy(header.dataWindow());
    for (auto at = header.channels().begin(); at != header.channels().end(); ++at) {
        bool takes_part_name =
            file.parts.parts() > 1 && header.hasName() && !strchr(at.name(), '.');
        file.names.push_back((takes_part_name ? header.name() + "." : "") + at.name());
        file.stored_names.push_back(at.name());
        file.channels.push_back({file.names.back().c_str(), part, at.channel().type == Imf::HALF});
    }
}

static bool check_window(const Imath::Box2i &window, size_t file_size, Error *error) {
    return image_check_plausible(span(window.min.x, window.max.x), span(window.min.y, window.max.y),
                                 SAMPLE_F32, file_size, error);
}

// The library's buffers hold every channel of a block, however few are asked for.
static bool check_part(const Imf::Header &header, size_t file_size, Error *error) {
    uint64_t samples = 0;
    const Imath::Box2i &data = header.dataWindow();
    if (!check_window(header.displayWindow(), file_size, error) ||
        !check_window(data, file_size, error))
        return false;
    for (auto at = header.channels().begin(); at != header.channels().end(); ++at)
        samples += strip_pixel_count(data);
    return samples <= (64 << 20) || samples / 4096 <= file_size || fail_truncated(error);
}

bool exr_available(Error * /*error*/) {
    return true;
}

static ExrContents contents_of(const ExrFile &file) {
    const Imf::Header &header = file.parts.header(0);
    const Imath::Box2i &box = file.box, &display = header.displayWindow();
    const Imath::V2i before = display.min - box.min, after = box.max - display.max;
    const Imf::Chromaticities xy =
        Imf::hasChromaticities(header) ? Imf::chromaticities(header) : Imf::Chromaticities();
    return {
        uint32_t(span(box.min.x, box.max.x)),
        uint32_t(span(box.min.y, box.max.y)),
        {uint32_t(before.x), uint32_t(before.y), uint32_t(after.x), uint32_t(after.y)},
        header.pixelAspectRatio(),
        {xy.white.x, xy.white.y, xy.red.x, xy.red.y, xy.green.x, xy.green.y, xy.blue.x, xy.blue.y},
        file.channels.data(),
        file.channels.size()};
}

ExrFile *exr_open(const uint8_t *bytes, size_t size, bool with_margins, ExrContents *contents,
                  Error *error) {
    std::unique_ptr<ExrFile> file;
    bool ok = guarded("cannot read the EXR", error, [&] {
        check_headers(bytes, size);
        file = std::make_unique<ExrFile>(bytes, size);
        for (int part = 0; part < file->parts.parts(); part++) {
            const Imf::Header &header = file->parts.header(part);
            if (!check_part(header, size, error))
                return false;
            if (!file->parts.partComplete(part))
                return fail_truncated(error);
            if (!header.hasType() || !Imf::isDeepData(header.type()))
                list_channels(*file, part);
        }
        if (file->channels.size() > EXR_MAX_CHANNELS)
            return fail(error, "the EXR has more channels than the limit of %d", EXR_MAX_CHANNELS);
        if (file->channels.empty())
            return fail(error, "this is a deep EXR: flatten it first");
        file->box = file->parts.header(0).displayWindow();
        if (with_margins)
            file->box.extendBy(file->data);
        if (!check_window(file->box, size, error))
            return false;
        *contents = contents_of(*file);
        return true;
    });
    return ok ? file.release() : nullptr;
}

void exr_close(ExrFile *file) {
    delete file;
}

bool exr_read(ExrFile *file, const size_t *channels, size_t count, float *out, size_t stride,
              Error *error) {
    return guarded("cannot read the EXR", error, [&] {
        Imf::InputPart part(file->parts, file->channels[channels[0]].part);
        std::vector<float> strip(strip_pixel_count(part.header().dataWindow()) * stride);
        auto load = [&](const Imath::Box2i &rows) {
            Imf::FrameBuffer buffer;
            for (size_t c = 0; c < count; c++)
                buffer.insert(
                    file->stored_names[channels[c]],
                    Imf::Slice::Make(Imf::FLOAT, &strip[c], rows, stride * sizeof(float)));
            part.setFrameBuffer(buffer);
            part.readPixels(rows.min.y, rows.max.y);
        };
        for_rows_in(file->box, part.header().dataWindow(), load,
                    [&](size_t from, size_t to, size_t pixels) {
                        std::copy_n(&strip[from * stride], pixels * stride, out + to * stride);
                    });
        return true;
    });
}

bool exr_read_chroma(ExrFile *file, float *out, Error *error) {
    return guarded("cannot read the EXR", error, [&] {
        file->stream.seekg(0);
        Imf::RgbaInputFile reader(file->stream);
        std::vector<Imf::Rgba> strip(strip_pixel_count(reader.dataWindow()));
        auto load = [&](const Imath::Box2i &rows) {
            reader.setFrameBuffer(Imf::ComputeBasePointer(strip.data(), rows), 1,
                                  span(rows.min.x, rows.max.x));
            reader.readPixels(rows.min.y, rows.max.y);
        };
        for_rows_in(file->box, reader.dataWindow(), load,
                    [&](size_t from, size_t to, size_t pixels) {
                        for (size_t i = 0; i < pixels; i++) {
                            const Imf::Rgba &pixel = strip[from + i];
                            const float values[4] = {pixel.r, pixel.g, pixel.b, pixel.a};
                            std::copy_n(values, 4, out + 4 * (to + i));
                        }
                    });
        return true;
    });
}

void exr_leave_out(ExrFile *file, size_t channel) {
    file->left_out = channel;
}

namespace {

// Passes another file's channels through unchanged, a strip at a time.
class KeptChannels {
  public:
    // Adds to `header` the channels and the attributes that it lacks.
    KeptChannels(ExrFile *file, Imf::Header &header) : file_(file) {
        for (size_t i = 0; file && i < file->channels.size(); i++) {
            const ExrChannelInfo &info = file->channels[i];
            const Imf::Channel &channel =
                file->parts.header(info.part).channels()[file->stored_names[i]];
            if (i == file->left_out || channel.xSampling != 1 || channel.ySampling != 1 ||
                header.channels().findChannel(info.name))
                continue;
            header.channels().insert(info.name, channel);
            planes_.push_back({i, channel.type, {}});
        }
        for (int part = 0; file && part < file->parts.parts(); part++)
            copy_attributes(file->parts.header(part), header);
    }

    void load(const Imath::Box2i &rows, Imf::FrameBuffer &output) {
        size_t bytes = 0, count = strip_pixel_count(rows);
        for (auto first = planes_.begin(), last = first; first != planes_.end(); first = last) {
            int index = part_of(*first);
            const Imath::Box2i &data = file_->parts.header(index).dataWindow();
            Imf::FrameBuffer input;
            for (; last != planes_.end() && part_of(*last) == index; ++last) {
                if ((bytes += count * sizeof(uint32_t)) > MOST_BYTES)
                    throw std::runtime_error("its source has too many channels for its width");
                last->samples.assign(count, 0);
                input.insert(file_->stored_names[last->channel], slice(*last, rows));
                output.insert(file_->channels[last->channel].name, slice(*last, rows));
            }
            if (data.intersects(rows)) {
                Imf::InputPart part(file_->parts, index);
                part.setFrameBuffer(input);
                part.readPixels(std::max(rows.min.y, data.min.y), std::min(rows.max.y, data.max.y));
            }
        }
    }

  private:
    static constexpr size_t MOST_BYTES = size_t(2) << 30;
    struct Plane {
        size_t channel;
        Imf::PixelType type;
        std::vector<uint32_t> samples;
    };

    int part_of(const Plane &plane) const {
        return file_->channels[plane.channel].part;
    }
    static Imf::Slice slice(Plane &plane, const Imath::Box2i &window) {
        return Imf::Slice::Make(plane.type, plane.samples.data(), window, sizeof(uint32_t));
    }
    // Most strings say who made the file, where and with what. These say how to read it.
    static bool is_needed(const std::string &name) {
        return name.rfind("cryptomatte/", 0) == 0 || name == "BlenderMultiChannel" ||
               name == "colorInteropID";
    }
    static void copy_attributes(const Imf::Header &from, Imf::Header &to) {
        for (auto at = from.begin(); at != from.end(); ++at) {
            const std::string name = at.name(), type = at.attribute().typeName();
            bool describes = type == "string" ? is_needed(name)
                                              : type == "chromaticities" || type == "timecode" ||
                                                    type == "rational" || type == "m44f";
            if (describes && to.find(name) == to.end())
                to.insert(name, at.attribute());
        }
    }

    ExrFile *file_;
    std::vector<Plane> planes_;
};

} // namespace

// The library does not convert as it writes, so halves are made here, a strip at a time. The
// channel covers `box`.
static void insert_strip(Imf::FrameBuffer &buffer, const Imath::Box2i &box,
                         const Imath::Box2i &rows, const ExrChannel &channel,
                         std::vector<Imath::half> &halves) {
    size_t across = channel.stride, down = across * span(box.min.x, box.max.x);
    const float *first = channel.first + size_t(rows.min.y - box.min.y) * down +
                         size_t(rows.min.x - box.min.x) * across;
    if (!channel.as_half) {
        buffer.insert(channel.name, Imf::Slice::Make(Imf::FLOAT, first, rows,
                                                     across * sizeof(float), down * sizeof(float)));
        return;
    }
    size_t width = span(rows.min.x, rows.max.x);
    halves.resize(strip_pixel_count(rows));
    for (size_t y = 0; y * width < halves.size(); y++)
        for (size_t x = 0; x < width; x++)
            halves[y * width + x] = first[y * down + x * across];
    buffer.insert(channel.name, Imf::Slice::Make(Imf::HALF, halves.data(), rows));
}

static Imf::Header header_with_windows(const ExrFile &file) {
    const Imf::Header &own = file.parts.header(0);
    return {own.displayWindow(), file.data, own.pixelAspectRatio(), own.screenWindowCenter(),
            own.screenWindowWidth()};
}

bool exr_write(Output *output, uint32_t width, uint32_t height, const ExrChannel *channels,
               size_t channel_count, ExrFile *kept, Error *error) {
    bool ok = guarded("cannot write", error, [&] {
        Imf::Header header =
            kept ? header_with_windows(*kept) : Imf::Header(int(width), int(height));
        const Imath::Box2i data = header.dataWindow(), box = kept ? kept->box : data;
        header.compression() = Imf::ZIP_COMPRESSION;
        for (size_t c = 0; c < channel_count; c++)
            header.channels().insert(channels[c].name,
                                     channels[c].as_half ? Imf::HALF : Imf::FLOAT);
        KeptChannels others(kept, header);
        std::vector<std::vector<Imath::half>> halves(channel_count);
        FileStream stream(output->stream);
        {
            Imf::OutputFile file(stream, header);
            for (int y = data.min.y; y <= data.max.y; y += STRIP_ROWS) {
                const Imath::Box2i rows({data.min.x, y},
                                        {data.max.x, std::min(data.max.y, y + STRIP_ROWS - 1)});
                Imf::FrameBuffer buffer;
                for (size_t c = 0; c < channel_count; c++)
                    insert_strip(buffer, box, rows, channels[c], halves[c]);
                others.load(rows, buffer);
                file.setFrameBuffer(buffer);
                file.writePixels(int(span(rows.min.y, rows.max.y)));
                stream.throw_if_failed();
            }
        }
        stream.throw_if_failed();
        return true;
    });
    return ok || fail_within(error, "%s", output->path.text);
}
