@echo off
rem Starts grapevine. JAVA_HOME picks the JDK, and JAVA_OPTS overrides any choice made here.
setlocal

for %%I in ("%~dp0..") do set "GRAPEVINE_HOME=%%~fI"
set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME (if not exist "%JAVA%" goto nojava) else (where /q java.exe || goto nojava)

rem Graphs and samples are large arrays that live long, so most of the heap is for old objects.
set "COLLECTOR=-XX:+UseParallelGC -XX:NewRatio=7 -XX:MetaspaceSize=128m"
set 2>nul | findstr /b /i "JAVA_OPTS= JDK_JAVA_OPTIONS= JAVA_TOOL_OPTIONS=" | findstr /r /c:"-XX:+Use[A-Za-z0-9]*GC\>" >nul && set "COLLECTOR="

"%JAVA%" -Xlog:disable -Xlog:all=warning:stderr -Dsun.misc.unsafe.memory.access=allow ^
  -XX:MaxRAMPercentage=75 %COLLECTOR% "-Dgrapevine.home=%GRAPEVINE_HOME%" %JAVA_OPTS% ^
  -jar "%GRAPEVINE_HOME%\lib\grapevine.jar" %*
exit /b %ERRORLEVEL%

:nojava
echo grapevine: cannot find Java; install JDK 17 or later, or correct JAVA_HOME 1>&2
exit /b 1
