# The runtime is linked into every built program, so it uses no C++ library, exceptions or type information.
lazuli_layer(runtime USES ${GMP_ARCHIVE})
# It may include those headers of `support` that need nothing linked.
target_include_directories(runtime PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include/support>)
set_target_properties(runtime PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
set(runtime_flags -fno-exceptions -fno-rtti -fno-threadsafe-statics -fno-strict-aliasing)
target_compile_options(runtime PRIVATE ${runtime_flags})

# Built programs are linked by `cc`, which has no part in the sanitizers.
set(linked_runtime runtime)
if(LAZULI_SANITIZE)
    set(linked_runtime plain_runtime)
    add_library(plain_runtime STATIC $<TARGET_PROPERTY:runtime,SOURCES>)
    target_include_directories(plain_runtime PRIVATE $<TARGET_PROPERTY:runtime,INCLUDE_DIRECTORIES>)
    target_compile_options(plain_runtime PRIVATE ${runtime_flags} -fno-sanitize=all -U_GLIBCXX_ASSERTIONS)
endif()

# One object that holds the runtime and the parts of GMP that it needs, for `lazuli build` to link against.
set(LAZULI_RUNTIME_OBJECT ${PROJECT_BINARY_DIR}/runtime.o)
add_custom_command(
    OUTPUT ${LAZULI_RUNTIME_OBJECT}
    COMMAND ${CMAKE_LINKER} -r -S --whole-archive $<TARGET_FILE:${linked_runtime}> --no-whole-archive ${GMP_ARCHIVE}
            -o ${LAZULI_RUNTIME_OBJECT}
    DEPENDS ${linked_runtime})
