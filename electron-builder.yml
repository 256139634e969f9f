appId: app.leakpath.Leakpath
copyright: The Leakpath authors
artifactName: ${name}-${version}-${os}-${arch}.${ext}
directories:
  buildResources: packaging
  output: dist
# No update feed: the app makes no network request.
publish: null

files:
  - out/**
  - resources/**
  # The command line and the saved bytecode are for plain Node.
  - "!out/main/{cli,watchdog}.js"
  - "!out/main/**/*.cache"
  - "!out/main/.built-from"
  # Electron loads better-sqlite3's own Node-API binaries, so nothing is compiled, and Node 20's driver stays out.
  - "!node_modules/!(better-sqlite3){,/**}"
  - "!node_modules/better-sqlite3/{deps,src}{,/**}"
  - "!node_modules/better-sqlite3/prebuilds/linuxmusl-*"
npmRebuild: false

asarUnpack:
  - node_modules/better-sqlite3/prebuilds/*.node
  # Analyses run in worker threads, which load these as plain files.
  - out/main/worker.js
  - out/main/chunks/**
  - resources/icons/icon.png

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # There are no cookies, and encrypting them would ask for the keychain at every first start.
  enableCookieEncryption: false
  # Flipping a fuse breaks the signature, without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: acm
    name: Leakpath model
    description: Access control model
    mimeType: text/x-leakpath-acm
    # Opening a model imports a copy. The file itself is never written.
    role: Viewer
  - ext: leakpath
    name: Leakpath project
    description: Leakpath project with its history
    mimeType: application/x-leakpath-project
    role: Viewer

linux:
  target: [AppImage, tar.gz]
  icon: icons
  category: Development;Security
  synopsis: Safety analysis for access control policies
  syncDesktopName: true
appImage:
  # The default would be --no-sandbox. The launcher still adds it where the sandbox is refused, and the app then asks.
  executableArgs: []

mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  icon: icon.icns
  category: public.app-category.developer-tools
  minimumSystemVersion: "13.0"
  darkModeSupport: true

win:
  target:
    - target: nsis
      arch: [x64, arm64]
  icon: icon.ico
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  # electron-builder registers file associations only for all users.
  perMachine: true
