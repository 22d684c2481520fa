#include <stdio.h>
#include <stdlib.h>

static long nfib(long n) {
    return n < 2 ? 1 : nfib(n - 1) + nfib(n - 2) + 1;
}

int main(int argc, char** argv) {
    long size = argc == 2 ? atol(argv[1]) : 40;
    printf("%ld\n", nfib(size));
}
