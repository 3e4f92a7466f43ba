/* Decodes an Annex B file with OpenH264 to packed I420. Any decoding error fails the run. */
#include <stdio.h>
#include <string.h>
#include <wels/codec_api.h>

static unsigned char stream[1 << 24];

static void write_picture(unsigned char **planes, const SSysMEMBuffer *shape, FILE *out) {
  for (int plane = 0; plane < 3; plane++) {
    int half = plane > 0;
    for (int y = 0; y < shape->iHeight >> half; y++) {
      fwrite(planes[plane] + y * shape->iStride[half], 1, shape->iWidth >> half, out);
    }
  }
}

int main(int argc, char **argv) {
  FILE *in = argc == 3 ? fopen(argv[1], "rb") : NULL;
  FILE *out = in ? fopen(argv[2], "wb") : NULL;
  ISVCDecoder *decoder;
  SDecodingParam settings = {.eEcActiveIdc = ERROR_CON_DISABLE};
  settings.sVideoProperty.eVideoBsType = VIDEO_BITSTREAM_AVC;
  if (!out || WelsCreateDecoder(&decoder) || (*decoder)->Initialize(decoder, &settings)) return 2;

  size_t size = fread(stream, 1, sizeof stream, in);
  for (size_t start = 0, end; start < size; start = end) {
    for (end = start + 4; end < size && memcmp(stream + end, "\0\0\0\1", 4); end++) {}
    unsigned char *planes[3];
    SBufferInfo info = {0};
    int state = (*decoder)->DecodeFrameNoDelay(decoder, stream + start, end - start, planes, &info);
    if (state) {
      fprintf(stderr, "state %#x at byte %zu\n", state, start);
      return 1;
    }
    if (info.iBufferStatus) write_picture(planes, &info.UsrData.sSystemBuffer, out);
  }
  return fclose(out);
}
