# Builds libcochain, and installs it with cochain.h, cochain.pc and the jars that it loads.
cmake_minimum_required(VERSION 3.18)
project(cochain VERSION 0.1.0 LANGUAGES C)

include(GNUInstallDirs)
find_package(MPI REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)

# The JDK gives jni.h now, and the JVM at run time unless JAVA_HOME names another.
find_program(JAVAC javac HINTS "$ENV{JAVA_HOME}/bin" REQUIRED)
get_filename_component(java_home "${JAVAC}" REALPATH)
get_filename_component(java_home "${java_home}/../.." ABSOLUTE)

get_filename_component(jars "${PROJECT_SOURCE_DIR}/.." ABSOLUTE)
set(jit_options "${jars}/jit.options")
if(NOT EXISTS "${jars}/cochain.jar")
  # In a checkout, the launcher builds the jar if it is stale.
  get_filename_component(checkout "${PROJECT_SOURCE_DIR}/../../.." ABSOLUTE)
  set(jars "${checkout}/target")
  set(jit_options "${checkout}/mpi-launch/jit.options")
  add_custom_target(jar ALL "${checkout}/mpi-launch/cochain" --version VERBATIM)
endif()

set(share "${CMAKE_INSTALL_DATADIR}/cochain")
file(RELATIVE_PATH share_from_lib "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_DATADIR}/cochain")

add_library(cochain SHARED cochain.c jvm.c jvm_options.c)
set_target_properties(cochain PROPERTIES
  C_STANDARD 11
  VERSION ${PROJECT_VERSION}
  SOVERSION 0
  INSTALL_RPATH_USE_LINK_PATH ON
  PUBLIC_HEADER cochain.h)
target_compile_definitions(cochain PRIVATE
  "COCHAIN_JAVA_HOME=\"${java_home}\""
  "COCHAIN_SHARE_FROM_LIB=\"${share_from_lib}\"")
target_compile_options(cochain PRIVATE -Wall -Wextra -Wpedantic)
target_include_directories(cochain SYSTEM PRIVATE "${java_home}/include" "${java_home}/include/linux")
target_link_libraries(cochain PUBLIC MPI::MPI_C PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
# The JVM and its threads outlive a dlclose.
target_link_options(cochain PRIVATE "LINKER:-z,nodelete")

file(RELATIVE_PATH prefix_from_pc "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE mpi_cflags)
list(JOIN mpi_cflags " " mpi_cflags)
list(JOIN MPI_C_LIBRARIES " " mpi_libs)
configure_file(cochain.pc.in cochain.pc @ONLY)

install(TARGETS cochain)
install(FILES "${PROJECT_BINARY_DIR}/cochain.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES "${jars}/cochain.jar" "${jit_options}" DESTINATION "${share}")
install(DIRECTORY "${jars}/lib" DESTINATION "${share}")
