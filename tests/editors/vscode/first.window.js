// A start costs as much as ten tests, so test files share a window. There are two windows, one for each core of CI.
// The set-up tests need a fresh window, so they come first.
import "./setup.test.js";
import "./formats.test.js";
import "./workbench.test.js";
