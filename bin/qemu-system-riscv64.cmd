@echo off
rem Starts emu behind QEMU's options on Windows. UNTESTED, like emu.cmd.
setlocal
set "EMU_MAIN=QemuMain"
rem Without "call", the arguments are not expanded a second time.
"%~dp0emu.cmd" %*
