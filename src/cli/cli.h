#pragma once

namespace lazuli::cli {

// The `lazuli` command. Returns its exit status.
int main(int count, char** arguments);

} // namespace lazuli::cli
