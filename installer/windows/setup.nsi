; The Windows set-up program. windows_setup.py compiles it, and defines the names in capitals.
; It installs for one user, so it needs no administrator.

Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
Name "heavyspot"
BrandingText "heavyspot ${VERSION}"
OutFile "${OUTPUT}"

!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\heavyspot"
!define CLASSES "Software\Classes"
!define KIND "heavyspot.Job"
!define WINDOW "$INSTDIR\heavyspotw.exe"

; The library is in $LOCALAPPDATA\heavyspot, which nothing here touches.
InstallDir "$LOCALAPPDATA\Programs\heavyspot"
InstallDirRegKey HKCU "${LISTED}" "InstallLocation"

!include MUI2.nsh
!include LogicLib.nsh
!include x64.nsh

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_FINISHPAGE_TEXT "heavyspot is in the Start menu.$\r$\n$\r$\nTo measure with an NI device, also install NI-DAQmx from National Instruments."
!define MUI_UNCONFIRMPAGE_TEXT_TOP "heavyspot will be removed. Your library, jobs and settings stay."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; A program that is running cannot be opened for writing.
!macro RequireClosed program
  ${DoWhile} ${FileExists} "${program}"
    ClearErrors
    FileOpen $0 "${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Close heavyspot, and then press Retry." /SD IDCANCEL IDRETRY +2
    Abort "heavyspot is still running."
  ${Loop}
!macroend

!macro RefreshAssociations
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ${IfNot} ${RunningX64}
    MessageBox MB_ICONSTOP "heavyspot needs 64-bit Windows." /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Section "Install"
  ; An earlier version removes its own files, so that none is left to be loaded by mistake.
  ReadRegStr $1 HKCU "${LISTED}" "InstallLocation"
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\uninstall.exe"
    !insertmacro RequireClosed "$1\heavyspotw.exe"
    !insertmacro RequireClosed "$1\heavyspot.exe"
    ExecWait '"$1\uninstall.exe" /S _?=$1'
    Delete "$1\uninstall.exe"
    RMDir "$1"
  ${EndIf}

  SetOutPath "$INSTDIR"
  File /r "${BUNDLE}"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  SetOutPath "$DOCUMENTS" ; where the shortcut starts, so that nothing is saved among the program's files
  CreateShortcut "$SMPROGRAMS\heavyspot.lnk" "${WINDOW}"

  WriteRegStr HKCU "${CLASSES}\.heavyspot" "" "${KIND}"
  WriteRegStr HKCU "${CLASSES}\${KIND}" "" "heavyspot balancing job"
  WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"${WINDOW}" "%1"'
  !insertmacro RefreshAssociations

  WriteRegStr HKCU "${LISTED}" "DisplayName" "heavyspot"
  WriteRegStr HKCU "${LISTED}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${LISTED}" "DisplayIcon" "${WINDOW},0"
  WriteRegStr HKCU "${LISTED}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${LISTED}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${LISTED}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTED}" "EstimatedSize" ${KILOBYTES}
  WriteRegDWORD HKCU "${LISTED}" "NoModify" 1
  WriteRegDWORD HKCU "${LISTED}" "NoRepair" 1
SectionEnd

Section "Uninstall"
  !insertmacro RequireClosed "${WINDOW}"
  !insertmacro RequireClosed "$INSTDIR\heavyspot.exe"
  !include "${REMOVALS}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\heavyspot.lnk"

  ; The ending may since have been given to another program.
  ReadRegStr $0 HKCU "${CLASSES}\.heavyspot" ""
  ${If} $0 == "${KIND}"
    DeleteRegValue HKCU "${CLASSES}\.heavyspot" ""
    DeleteRegKey /ifempty HKCU "${CLASSES}\.heavyspot"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${KIND}"
  DeleteRegKey HKCU "${LISTED}"
  !insertmacro RefreshAssociations
SectionEnd
