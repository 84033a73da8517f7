AC_PREREQ([2.69])
AC_INIT([batten], [1.1.0])
AC_CONFIG_SRCDIR([src/batten.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.15 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_AWK
AM_PROG_AR
dnl A static archive would lay the library's internal names open, so it is built only on request.
LT_INIT([disable-static])

AC_CACHE_CHECK([whether functions can be cloned for AVX2], [batten_cv_target_clones], [
    AC_LINK_IFELSE(
        [AC_LANG_PROGRAM(
            [[__attribute__((flatten, target_clones("avx2", "default"))) static int f(void) { return 0; }]],
            [[return f();]])],
        [batten_cv_target_clones=yes], [batten_cv_target_clones=no])])
AS_IF([test "$batten_cv_target_clones" = yes],
    [AC_DEFINE([HAVE_TARGET_CLONES], [1], [Define if target_clones works.])])

PKG_CHECK_MODULES([DEPS], [libxml-2.0 >= 2.9 cairo >= 1.16 cairo-png libpng libjpeg zlib inih
    harfbuzz >= 2.6 freetype2 fontconfig >= 2.13 fribidi >= 1.0])
PKG_INSTALLDIR

dnl iconv is in the C library or in libiconv, whose header renames it. So this links a real call,
dnl with the header that the other libraries' flags lead to.
AC_CACHE_CHECK([for the library with iconv], [batten_cv_iconv], [
    batten_cv_iconv=no
    saved_cppflags=$CPPFLAGS saved_libs=$LIBS
    CPPFLAGS="$CPPFLAGS $DEPS_CFLAGS"
    for library in "" -liconv; do
        LIBS="$DEPS_LIBS $library $saved_libs"
        AC_LINK_IFELSE(
            [AC_LANG_PROGRAM([[#include <iconv.h>]], [[return iconv_close(iconv_open("", ""));]])],
            [batten_cv_iconv=${library:-"none needed"}; break])
    done
    CPPFLAGS=$saved_cppflags LIBS=$saved_libs])
AS_CASE([$batten_cv_iconv],
    [no], [AC_MSG_ERROR([iconv was not found; install libiconv])],
    [-l*], [DEPS_LIBS="$DEPS_LIBS $batten_cv_iconv"])

AC_ARG_WITH([hershey-fonts],
    [AS_HELP_STRING([--with-hershey-fonts=DIR],
        [where the .jhf fonts are at run time (default: /usr/share/hershey-fonts)])],
    [], [with_hershey_fonts=/usr/share/hershey-fonts])
AC_DEFINE_UNQUOTED([HERSHEY_FOLDER], ["$with_hershey_fonts"], [The folder of the .jhf fonts.])

dnl The tests' needs are optional here, so that a plain build goes without them.
PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no])
AC_PATH_PROG([PYTHON], [python3])
AC_CHECK_PROGS([CXX], [c++ g++ clang++])
AM_CONDITIONAL([CAN_TEST], [test "$have_cmocka" = yes && test -n "$PYTHON"])

AC_CONFIG_FILES([Makefile batten.pc])
AC_OUTPUT
