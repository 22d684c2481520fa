find_package(GTest REQUIRED)

# The tests' own code takes longer to optimise than to run.
add_compile_options(-O0)
set(CMAKE_POSITION_INDEPENDENT_CODE OFF) # or libraries and executables would need headers of their own
lazuli_precompile(test_headers HEADERS ${LAZULI_COMMON_HEADERS} <random> <gmock/gmock.h>
                  USES fmt::fmt Threads::Threads GTest::gmock)

# These use nothing but the jobs. Without LAZULI_NATIVE they are all that there is.
if(NOT LAZULI_NATIVE)
    file(GLOB job_sources CONFIGURE_DEPENDS unit/jobs/*.cpp)
    add_executable(job_tests ${job_sources})
    target_link_libraries(job_tests PRIVATE jobs GTest::gmock_main)
    target_precompile_headers(job_tests REUSE_FROM test_headers)
    return()
endif()

file(GLOB harness_sources CONFIGURE_DEPENDS harness/*.cpp)
add_library(harness STATIC ${harness_sources})
target_include_directories(harness PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(harness PUBLIC os)
set_source_files_properties(harness/files.cpp PROPERTIES COMPILE_DEFINITIONS
    "LAZULI_SOURCE_FOLDER=\"${PROJECT_SOURCE_DIR}\";LAZULI_BUILD_FOLDER=\"${PROJECT_BINARY_DIR}\"")

file(GLOB golden_sources CONFIGURE_DEPENDS golden/*.cpp)
add_library(golden STATIC ${golden_sources})
target_link_libraries(golden PUBLIC harness)

file(GLOB runner_sources CONFIGURE_DEPENDS runner/*.cpp)
add_executable(run_tests ${runner_sources})
target_link_libraries(run_tests PRIVATE golden Threads::Threads)

add_library(fuzz_targets STATIC fuzz/targets.cpp)
target_link_libraries(fuzz_targets PUBLIC server harness)
add_executable(fuzzer EXCLUDE_FROM_ALL fuzz/main.cpp)
target_link_libraries(fuzzer PRIVATE fuzz_targets)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)

# A test builds this example against an installation. Here it is only made known to the linter.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/installed)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/driver ${PROJECT_BINARY_DIR}/include/installed/lazuli SYMBOLIC)
add_library(embedding OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/embedding/main.cpp)
target_include_directories(embedding PRIVATE ${PROJECT_BINARY_DIR}/include/installed)

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit_tests ${unit_sources})
target_link_libraries(unit_tests PRIVATE repl fuzz_targets golden GTest::gmock_main)

foreach(target harness golden fuzz_targets run_tests unit_tests)
    target_precompile_headers(${target} REUSE_FROM test_headers)
endforeach()
if(LAZULI_SANITIZE) # see cmake/Sanitize.cmake
    set_property(SOURCE unit/interpreter_test.cpp PROPERTY COMPILE_OPTIONS -mllvm=-asan-stack=0)
endif()
