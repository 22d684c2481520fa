#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

struct Queen {
    long column;
    const struct Queen* others;
};

static bool safe(long column, const struct Queen* queen) {
    for (long distance = 1; queen; queen = queen->others, ++distance)
        if (column == queen->column || column == queen->column + distance || column == queen->column - distance)
            return false;
    return true;
}

static long placements(long size, long rows, const struct Queen* others) {
    if (rows == 0)
        return 1;
    long count = 0;
    for (long column = 1; column <= size; ++column)
        if (safe(column, others))
            count += placements(size, rows - 1, &(struct Queen){column, others});
    return count;
}

int main(int argc, char** argv) {
    long size = argc == 2 ? atol(argv[1]) : 13;
    printf("%ld\n", placements(size, size - 3, NULL));
}
