@echo off
rem Installs what is missing, builds Tealight and runs it: scripts\run [ARGUMENTS]
setlocal
set "root=%~dp0.."
if not defined CARGO_TARGET_DIR set "CARGO_TARGET_DIR=%root%\target"
set "PATH=%PATH%;%USERPROFILE%\.cargo\bin"

call :find_linker
if errorlevel 1 call :install Microsoft.VisualStudio.2022.BuildTools --override "--passive --wait --add Microsoft.VisualStudio.Workload.VCTools --includeRecommended"
if errorlevel 1 exit /b 1

call cargo --version >nul 2>nul
if errorlevel 1 call :install Rustlang.Rustup
if errorlevel 1 exit /b 1

rem The SDK brings shaderc. Building that would take ten minutes, and CMake, Ninja, Git and Python.
call :find_sdk
if errorlevel 1 call :install KhronosGroup.VulkanSDK
if errorlevel 1 exit /b 1
call :find_sdk

if "%~1"=="new" goto new_tutorial
call cargo build --release --locked --manifest-path "%root%\Cargo.toml"
if errorlevel 1 exit /b 1
"%CARGO_TARGET_DIR%\release\tealight.exe" %*
exit /b %errorlevel%

rem This does what `tealight new` does, and takes only seconds to build.
:new_tutorial
if not exist "%CARGO_TARGET_DIR%" mkdir "%CARGO_TARGET_DIR%"
call rustc --edition 2024 "%root%\scripts\new_tutorial.rs" -o "%CARGO_TARGET_DIR%\new-tutorial.exe"
if errorlevel 1 exit /b 1
"%CARGO_TARGET_DIR%\new-tutorial.exe" "%root%" %2 %3 %4 %5
exit /b %errorlevel%

:find_linker
if exist "%ProgramFiles(x86)%\Microsoft Visual Studio\Installer\vswhere.exe" exit /b 0
call g++ --version >nul 2>nul
exit /b %errorlevel%

rem An installer's new variables do not reach a console that is already open.
:find_sdk
if not defined VULKAN_SDK for /d %%d in (%SystemDrive%\VulkanSDK\*) do set "VULKAN_SDK=%%d"
if defined VULKAN_SDK exit /b 0
exit /b 1

:install
echo Installing %1 1>&2
call winget install --exact --id %*
if not errorlevel 1 exit /b 0
echo Could not install %1. See docs\install.md. 1>&2
exit /b 1
