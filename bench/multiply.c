/* multiply N: the product of two N by N matrices, as a student would first write it. An ordinary
 * Linux program. Its inner loop changes page at nearly every step: exact LRU's worst case. */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    int size = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 100, cells = size * size;
    double *left = calloc(3 * cells, sizeof *left), sum = 0;

    if (!left)
        return 1;

    double *right = left + cells, *product = right + cells;
    for (int cell = 0; cell < cells; cell++) {
        left[cell] = cell % 7;
        right[cell] = cell % 5;
    }
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            double dot = 0;

            for (int k = 0; k < size; k++)
                dot += left[row * size + k] * right[k * size + column];
            product[row * size + column] = dot;
        }
    }
    for (int cell = 0; cell < cells; cell++)
        sum += product[cell];
    printf("%.0f\n", sum);
    free(left);
    return 0;
}
