# Machine code, and the layers that need it or the operating system.
find_package(CLI11 REQUIRED)

lazuli_layer(os USES support runtime Threads::Threads)
target_link_options(os INTERFACE LINKER:--build-id) # it tells one build's cache entries from another's

# Only LLVM's headers are needed to build; the library is loaded when a program is compiled.
lazuli_layer(native USES mcode os ${CMAKE_DL_LIBS})
find_program(LLVM_CONFIG llvm-config-19 REQUIRED)
execute_process(COMMAND ${LLVM_CONFIG} --includedir OUTPUT_VARIABLE llvm_headers OUTPUT_STRIP_TRAILING_WHITESPACE)
execute_process(COMMAND ${LLVM_CONFIG} --link-shared --libfiles OUTPUT_VARIABLE llvm_library
                OUTPUT_STRIP_TRAILING_WHITESPACE)
file(REAL_PATH ${llvm_library} llvm_library)
target_include_directories(native SYSTEM PRIVATE ${llvm_headers})
target_compile_definitions(native PRIVATE LAZULI_LLVM_LIBRARY="${llvm_library}")
lazuli_embed(native lazuli_runtime ${LAZULI_RUNTIME_OBJECT})

lazuli_layer(build USES jobs native)

# The shells.
lazuli_shell(driver)
include(cmake/Repl.cmake)
include(cmake/Server.cmake)
lazuli_shell(cli STARTS repl server USES CLI11::CLI11)
target_compile_definitions(cli PRIVATE LAZULI_VERSION="${PROJECT_VERSION}")

add_executable(lazuli src/main.cpp)
target_link_libraries(lazuli PRIVATE cli)
include(cmake/Install.cmake)
