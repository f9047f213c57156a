/* Fills buffers with values that the test can work out, twice, and then runs until there is a file 'finish'. */
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

enum { WIDTH = 60, HEIGHT = 40 };

struct request {
  char *plane;
};

/* Nothing is mapped after its last byte, so a read that goes further fails. */
static uint16_t *allocate(void) {
  size_t page = sysconf(_SC_PAGESIZE), bytes = WIDTH * HEIGHT * sizeof(uint16_t), span = (bytes / page + 1) * page;
  char *start = mmap(NULL, span + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return (uint16_t *)(start + span - bytes);
}

static void fill(uint16_t *wide, uint8_t *narrow, int round) {
  for (int y = 0; y < HEIGHT; y++) {
    for (int x = 0; x < WIDTH; x++) {
      wide[y * WIDTH + x] = 1000 * y + 300 * x + round;
      narrow[y * WIDTH + x] = 3 * y + 2 * x + round;
    }
  }
}

int main(void) {
  uint16_t *pool[2] = {allocate(), allocate()};
  uint16_t *frame = NULL;
  uint8_t thumbnail[WIDTH * HEIGHT];
  struct request request = {(char *)thumbnail + WIDTH};
  uint8_t *wild = (uint8_t *)0xFFFF800000000010;
  for (int i = 0; i < 2; i++) munmap(pool[i] + WIDTH * HEIGHT, sysconf(_SC_PAGESIZE));

  FILE *report = fopen("addresses.json", "w");
  fprintf(report, "{\"thumbnail\": \"%p\", \"pool\": [\"%p\", \"%p\"]}", (void *)thumbnail,
          (void *)pool[0], (void *)pool[1]);
  fclose(report);

  for (int round = 0; round < 2; round++) {
    frame = pool[round];
    fill(frame, thumbnail, round);
    usleep(1); /* STOP */
  }
  for (int waited = 0; waited < 1200 && unlink("finish") != 0; waited++) usleep(50000);
}
