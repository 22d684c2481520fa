cmake_minimum_required(VERSION 3.25)

# The runtime shares a calling convention and guaranteed tail calls with generated code, which takes Clang 19.
if(NOT DEFINED CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
    set(CMAKE_CXX_COMPILER clang++-19)
endif()

project(lazuli VERSION 0.1.0 LANGUAGES CXX)

if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang" OR CMAKE_CXX_COMPILER_VERSION VERSION_LESS 19)
    message(FATAL_ERROR "Lazuli needs Clang 19 or later; ./dev installs it.")
endif()

option(LAZULI_WERROR "Treat compiler warnings as errors" OFF)
option(LAZULI_SANITIZE "Build with ASan and UBSan, and build the fuzzers" OFF)
option(LAZULI_NATIVE "Build the code generator and the shells; if not, only the jobs, which then interpret" ON)
option(LAZULI_TESTS "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
# Assertions stay on: the hot code is what Lazuli generates, not Lazuli.
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${LAZULI_WERROR}>:-Werror>)

if(LAZULI_SANITIZE)
    include(cmake/Sanitize.cmake)
endif()

find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_library(GMP_ARCHIVE libgmp.a REQUIRED)
find_path(XXHASH_HEADERS xxhash.h REQUIRED)
include(cmake/Precompiled.cmake)
include(cmake/Layer.cmake)

# The layers, lowest first. Each may include only those that it names.
lazuli_layer(support USES fmt::fmt)
target_include_directories(support SYSTEM PRIVATE ${XXHASH_HEADERS})
include(cmake/Runtime.cmake)
lazuli_layer(syntax USES support)
lazuli_layer(types USES syntax)
lazuli_layer(core USES types)
lazuli_layer(frontend USES core)
file(GLOB stdlib_files CONFIGURE_DEPENDS stdlib/*.m stdlib/*.t)
foreach(path IN LISTS stdlib_files)
    cmake_path(GET path STEM name)
    lazuli_embed(frontend stdlib_${name} ${path})
endforeach()
lazuli_layer(optimize USES core)
lazuli_layer(terms USES core ${GMP_ARCHIVE})
lazuli_layer(mcode USES core runtime)
# These need their sibling calls, even in a build for debugging; see mcode/interpreter/threaded_code.h.
set_source_files_properties(src/mcode/interpreter/calls.cpp src/mcode/interpreter/entry.cpp PROPERTIES
    COMPILE_OPTIONS "-O2;-foptimize-sibling-calls" SKIP_PRECOMPILE_HEADERS ON)
lazuli_layer(reduce USES mcode terms)
lazuli_layer(machines USES reduce)
# By default Clang 19 merges the jumps of a large threaded interpreter into one, which is predicted badly. Alignment keeps
# a processor's speed from changing with the size of the code that is linked before it.
file(GLOB processors CONFIGURE_DEPENDS src/machines/*/processor.cpp)
set_source_files_properties(${processors} PROPERTIES COMPILE_OPTIONS
    "-mllvm=-tail-dup-pred-size=1000;-mllvm=-tail-dup-succ-size=1000;-mllvm=-align-all-functions=6")
lazuli_layer(profile USES core runtime Threads::Threads)
target_compile_options(profile PRIVATE -fno-strict-aliasing) # it has its own instances of the collector
lazuli_embed(profile profile_style ${PROJECT_SOURCE_DIR}/src/profile/page/style.css)
lazuli_layer(jobs USES frontend optimize machines profile $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

if(LAZULI_NATIVE)
    include(cmake/Native.cmake)
endif()
if(LAZULI_TESTS)
    add_subdirectory(tests)
endif()
