// Holds pictures in the types that Rawbuf knows, with values that a test can work out, and stops twice.
#include <array>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <sys/mman.h>
#include <unistd.h>

#include <opencv2/core/mat.hpp>
extern "C" {
#include <libavutil/frame.h>
#include <libavutil/mem.h>
}

using Bytes = std::vector<uint8_t>;
using Image = cv::Mat;
using BusAddress = unsigned long;
using Handle = void *;
typedef uint8_t Line[48];

struct Format {
  struct {
    struct {
      uint32_t width, height, bytesperline;
    } pix;
  } fmt;
};

class Camera {
 public:
  cv::Mat last;
  uint8_t table[16] = {1, 2, 3};
};

static int valueAt(int x, int y, int channel, int round) { return x + 2 * y + 40 * channel + round; }

template <typename Sample>
static cv::Mat matOf(int type, int round, double scale) {
  cv::Mat mat(40, 60, type);
  for (int y = 0; y < mat.rows; y++)
    for (int x = 0; x < mat.cols; x++)
      for (int c = 0; c < mat.channels(); c++) mat.ptr<Sample>(y, x)[c] = scale * valueAt(x, y, c, round);
  return mat;
}

// Each plane is an allocation of its own, with a linesize of its own.
template <typename Sample>
static AVFrame *frameOf(AVPixelFormat format, int round) {
  AVFrame *frame = av_frame_alloc();
  frame->format = format;
  frame->width = 60;
  frame->height = 40;
  frame->color_range = AVCOL_RANGE_JPEG;
  frame->colorspace = AVCOL_SPC_BT709;
  for (int plane = 2; plane >= 0; plane--) {
    int shift = plane > 0;
    frame->linesize[plane] = (plane ? 48 : 64) * sizeof(Sample);
    frame->data[plane] = (uint8_t *)av_mallocz(plane == 1 ? 1 << 20 : 40 * frame->linesize[plane]);
    for (int y = 0; y < 40 >> shift; y++)
      for (int x = 0; x < 60 >> shift; x++)
        ((Sample *)(frame->data[plane] + y * frame->linesize[plane]))[x] = valueAt(x, y, plane, round);
  }
  return frame;
}

static void inner(int round) {
  std::fflush(nullptr); /* STOP */
}

int main() {
  for (int round = 0; round < 2; round++) {
    cv::Mat colour = matOf<uint8_t>(CV_8UC3, round, 1);
    cv::Mat roi = colour(cv::Rect(5, 10 + round, 30 + round, 20));
    cv::Mat_<int16_t> depth = matOf<int16_t>(CV_16SC1, round, -100);
    cv::Mat flow = matOf<float>(CV_32FC2, round, 0.5);
    cv::Mat doubles(4, 4, CV_64FC1), empty, cube(std::vector<int>{2, 3, 4}, CV_8UC1);
    cv::Mat wrapped(40, 50, CV_8UC3, colour.data, colour.step);
    const cv::Mat &reference = roi;
    cv::Mat *pointer = &roi, *unset = nullptr;
    Image aliased = roi;
    auto shared = std::make_shared<cv::Mat>(roi);
    const int &rows = colour.rows;
    Camera camera;
    camera.last = *shared.get();

    AVFrame *frame = frameOf<uint8_t>(AV_PIX_FMT_YUV420P, round);
    AVFrame *deep = frameOf<uint16_t>(AV_PIX_FMT_YUV420P10LE, round);
    AVFrame flipped = *frame, uneven = *frame, hardware = *frame, *blank = av_frame_alloc();
    flipped.data[0] += 39 * flipped.linesize[0];
    flipped.linesize[0] *= -1;
    uneven.height = 20;
    uneven.crop_left = 2;
    uneven.crop_bottom = 8;
    uneven.linesize[2] = 96;
    hardware.format = AV_PIX_FMT_VAAPI;

    AVFrame *owned = av_frame_alloc();
    owned->format = AV_PIX_FMT_GRAY8;
    owned->width = 60;
    owned->height = 40;
    av_frame_get_buffer(owned, 0);
    AVFrame trimmed = *owned;
    trimmed.crop_left = 8;
    av_frame_apply_cropping(&trimmed, AV_FRAME_CROP_UNALIGNED);

    Format fmt = {{{60u - 10 * round, 40, 128u + 32 * round}}};
    std::vector<uint16_t> words(fmt.fmt.pix.bytesperline / 2 * 40);
    for (int y = 0; y < 40; y++)
      for (int x = 0; x < 60; x++) words[y * fmt.fmt.pix.bytesperline / 2 + x] = 100 * valueAt(x, y, 0, round);
    Bytes bytes(100, 7), nothing;
    std::vector<bool> bits(9);
    std::vector<cv::Mat> mats{roi};
    std::array<uint16_t, 24> array{5, 6};
    std::span<uint16_t> span(words.data() + 1, 10);
    std::span<uint16_t, 24> fixed(array);
    Handle handle = words.data();
    uint8_t *first = bytes.data(), *&cursor = first;
    Line line = {9};
    cv::Mat pair[2] = {roi, roi};
    auto owner = std::make_unique<cv::Mat>(roi);
    std::unique_ptr<AVFrame> held(new AVFrame(*deep));
    std::vector<AVFrame> queue{*frame};
    uintptr_t integer = (uintptr_t)handle;
    BusAddress bus = integer;
    std::string text(20, 'a');

    // The page after a file's end cannot be read, and unlike a hole, nothing else can be mapped there.
    size_t page = sysconf(_SC_PAGESIZE);
    int file = memfd_create("edge", 0);
    ftruncate(file, page);
    uint8_t *edge = (uint8_t *)mmap(nullptr, 2 * page, PROT_READ, MAP_SHARED, file, 0) + page - 64;

    // Its last row ends where the page does.
    AVFrame cropped = *frame;
    cropped.format = AV_PIX_FMT_GRAY8;
    cropped.width = cropped.linesize[0] = 32;
    cropped.height = 2;
    cropped.data[0] = edge;
    cropped.crop_left = 8;
    av_frame_apply_cropping(&cropped, AV_FRAME_CROP_UNALIGNED);

    FILE *report = std::fopen("addresses.json", "w");
    std::fprintf(report, "{\"roi\": \"%p\", \"words\": \"%p\", \"planes\": [\"%p\", \"%p\", \"%p\"]}", roi.data, handle,
                 frame->data[0], frame->data[1], frame->data[2]);
    std::fclose(report);
    inner(round);
  }
}
