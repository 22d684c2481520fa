// meter REPORT COMMAND... runs a command, and writes its wall and CPU seconds and its peak memory in KiB to REPORT.
//
// A process's peak memory includes that of the process it was forked from, so a child of Python never seems smaller
// than Python. This program is small enough not to matter.
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static double seconds(struct timeval time) {
    return time.tv_sec + time.tv_usec / 1e6;
}

static int failure(const char* subject) {
    perror(subject);
    return 127;
}

int main(int argc, char** argv) {
    if (argc < 3) {
        fputs("usage: meter REPORT COMMAND...\n", stderr);
        return 2;
    }
    double start = now();
    pid_t child = fork();
    if (child == 0)
        execvp(argv[2], argv + 2);
    int status;
    struct rusage usage;
    if (child <= 0 || wait4(child, &status, 0, &usage) < 0)
        return failure(argv[2]);
    double wall = now() - start;
    double cpu = seconds(usage.ru_utime) + seconds(usage.ru_stime);

    FILE* report = fopen(argv[1], "w");
    if (!report || fprintf(report, "%f %f %ld\n", wall, cpu, usage.ru_maxrss) < 0 || fclose(report) != 0)
        return failure(argv[1]);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
