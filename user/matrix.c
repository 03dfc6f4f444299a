/* matrix [N [rows|columns]]: fills and checks an N by N matrix, by rows or by columns. C stores a
 * matrix row after row, so going by columns passes through every page for each column. */
#include "user/runtime/runtime.h"

/* Visits one row or one column: the cells from `first` up to `end`, `stride` apart. Out of line,
 * the loops have registers enough to keep off the stack, and refer to the matrix alone. */
__attribute__((noinline)) static void fill(uint32_t *matrix, uint32_t first, uint32_t end,
                                           uint32_t stride)
{
    for (uint32_t cell = first; cell < end; cell += stride)
        matrix[cell] = ~cell;
}

__attribute__((noinline)) static void check(uint32_t *matrix, uint32_t first, uint32_t end,
                                            uint32_t stride)
{
    for (uint32_t cell = first; cell < end; cell += stride)
        if (matrix[cell] != ~cell)
            fail("cell %u holds %08x, not %08x", cell, matrix[cell], ~cell);
}

int main(int argc, char **argv)
{
    const char *order = argc > 2 ? argv[2] : "rows";
    bool by_rows = strcmp(order, "rows") == 0;

    require_usage(argc <= 3 && (by_rows || strcmp(order, "columns") == 0), "[N [rows|columns]]");
    uint32_t n = argc > 1 ? parse_number(argv[1], "N", 1, 16384) : 256;
    uint32_t pages = pages_for(n * n * sizeof(uint32_t));
    uint32_t *matrix = map_pages(pages);
    uint32_t between = by_rows ? n : 1, along = by_rows ? 1 : n;

    for (uint32_t line = 0; line < n; line++)
        fill(matrix, line * between, line * between + n * along, along);
    for (uint32_t line = 0; line < n; line++)
        check(matrix, line * between, line * between + n * along, along);
    print("matrix: %u by %u in %u pages, by %s, all correct\n", n, n, pages, order);
    return 0;
}
