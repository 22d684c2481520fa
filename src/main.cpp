#include "cli/cli.h"

int main(int count, char** arguments) {
    return lazuli::cli::main(count, arguments);
}
