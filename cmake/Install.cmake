# `cmake --install` and the Debian package. The executable holds the runtime, the library and the playground, so it
# looks for nothing under its prefix, and may be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(data ${CMAKE_INSTALL_DATADIR})

install(TARGETS lazuli)
install(FILES README.md LICENSE ${packaging}/copyright TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN .gitignore EXCLUDE)
install(DIRECTORY editors DESTINATION ${data}/lazuli)
install(FILES ${packaging}/completion.bash DESTINATION ${data}/bash-completion/completions RENAME lazuli)
install(FILES ${packaging}/completion.fish DESTINATION ${data}/fish/vendor_completions.d RENAME lazuli.fish)
# The first is Debian's place, and the second zsh's own.
foreach(folder vendor-completions site-functions)
    install(FILES ${packaging}/completion.zsh DESTINATION ${data}/zsh/${folder} RENAME _lazuli)
endforeach()

set(manual ${PROJECT_BINARY_DIR}/lazuli.1)
add_custom_command(
    OUTPUT ${manual} ${manual}.gz
    COMMAND ${CMAKE_COMMAND} -D lazuli=$<TARGET_FILE:lazuli> -D version=${PROJECT_VERSION} -D page=${manual}
            -P ${packaging}/manual.cmake
    DEPENDS lazuli ${packaging}/lazuli.1.in ${packaging}/manual.cmake
    VERBATIM)
add_custom_target(manual ALL DEPENDS ${manual})
install(FILES ${manual}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

# The driver, for other projects. Its one public header hides the layers below it.
set(config ${CMAKE_INSTALL_LIBDIR}/cmake/Lazuli)
target_compile_features(driver INTERFACE cxx_std_17)
install(TARGETS support os runtime syntax types core frontend optimize terms mcode native reduce machines profile jobs
        build driver
        EXPORT LazuliTargets ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/lazuli
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES src/driver/program.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lazuli)
install(EXPORT LazuliTargets NAMESPACE Lazuli:: DESTINATION ${config})
write_basic_package_version_file(LazuliConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${packaging}/LazuliConfig.cmake ${PROJECT_BINARY_DIR}/LazuliConfigVersion.cmake DESTINATION ${config})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Lazuli maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "compiler and reduction system for Lazy ML and the lambda calculus")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION [[
Lazuli compiles Lazy ML to native code, stops any program after a number of
steps and prints it as a program, and runs it on the classical abstract
machines, in a terminal or a browser.]])
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What dpkg-shlibdeps cannot see: LLVM is loaded on demand, and `build` links with cc against the C library.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libllvm19, gcc, libc6-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfmt-dev, libgmp-dev, graphviz")
include(CPack)
