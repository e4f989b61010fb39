// Lints the Python files given, and checks their format, with ruff's WebAssembly build: Debian 12 has no ruff.
// With --fix as the first argument, it formats them.
const fs = require("fs");
const { Workspace, PositionEncoding } = require("@astral-sh/ruff-wasm-nodejs");

// ANN401 forbids Any, which is the type of parsed JSON.
const settings = {
  "line-length": 120,
  "target-version": "py311",
  lint: { select: ["E", "F", "W", "I", "B", "UP", "SIM", "ANN"], ignore: ["ANN401"] },
};
const forSource = new Workspace(settings, PositionEncoding.Utf32);
// Tests need no annotations, and write their lists of points as words.
const forTests = new Workspace({ ...settings, lint: { ...settings.lint, ignore: ["ANN", "SIM905"] } }, PositionEncoding.Utf32);
const fix = process.argv[2] === "--fix";

for (const file of process.argv.slice(fix ? 3 : 2)) {
  const ruff = file.startsWith("tests/") ? forTests : forSource;
  const text = fs.readFileSync(file, "utf8");
  const formatted = ruff.format(text);
  if (fix) fs.writeFileSync(file, formatted);
  const findings = ruff.check(fix ? formatted : text).map((d) => `${d.start_location.row}: ${d.code} ${d.message}`);
  if (!fix && formatted !== text) findings.push(" not formatted; `.ci/run reformat` mends that");
  for (const finding of findings) console.error(`${file}:${finding}`);
  if (findings.length > 0) process.exitCode = 1;
}
