@echo off
rem Starts emu on Windows. UNTESTED: this file has never been run; bin/emu under WSL is the safe way.
rem EMU_JAVA_OPTS adds options for Java.
setlocal
if not defined EMU_MAIN set "EMU_MAIN=Main"

set "EMU_JAVA=java"
if defined JAVA_HOME set "EMU_JAVA=%JAVA_HOME%\bin\java"
rem "openjdk full version "17.0.15+6"" has the feature release as its fourth word.
set "EMU_RELEASE=0"
"%EMU_JAVA%" -fullversion >nul 2>&1 || goto no_java
for /f "tokens=4" %%v in ('call "%EMU_JAVA%" -fullversion 2^>^&1') do (
  for /f "delims=.+-" %%r in ("%%~v") do set "EMU_RELEASE=%%r"
)
if %EMU_RELEASE% lss 17 goto no_java

set "EMU_LIB=%~dp0..\lib"
if not exist "%EMU_LIB%\emu.jar" set "EMU_LIB=%~dp0..\cli\target\lib"
if not exist "%EMU_LIB%\emu.jar" goto not_built

"%EMU_JAVA%" "@%EMU_LIB%\jvm.options" "@%EMU_LIB%\jit.options" %EMU_JAVA_OPTS% -cp "%EMU_LIB%\emu.jar" emu.internal.cli.%EMU_MAIN% %*
exit /b %ERRORLEVEL%

:no_java
echo emu: Java 17 or newer was not found; install it, or set JAVA_HOME 1>&2
exit /b 2

:not_built
echo emu: this checkout is not built; run mvn -Dquick -Dmaven.test.skip=true package 1>&2
exit /b 2
