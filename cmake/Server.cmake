# The playground's server. Its libraries are linked statically, so that other commands have none to load.
find_library(EVENT_CORE_ARCHIVE libevent_core.a REQUIRED)
find_library(EVENT_HTTP_ARCHIVE libevent_extra.a REQUIRED)
find_library(SECCOMP_ARCHIVE libseccomp.a REQUIRED)
lazuli_shell(server USES nlohmann_json::nlohmann_json
             ${EVENT_HTTP_ARCHIVE} ${EVENT_CORE_ARCHIVE} ${SECCOMP_ARCHIVE})
include(cmake/Web.cmake)
