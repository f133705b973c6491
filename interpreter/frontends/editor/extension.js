// Starts `forecastle lsp` for the .fc files of a window.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = vscode.workspace.getConfiguration("forecastle").get("path");
  client = new LanguageClient("forecastle", "Forecastle", { command, args: ["lsp"] }, {
    documentSelector: [{ language: "forecastle" }],
    synchronize: { fileEvents: vscode.workspace.createFileSystemWatcher("**/*.{fc,ams,aimms}") },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
