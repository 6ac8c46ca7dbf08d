// The Test Explorer keeps files open for minutes, and their problems would be listed with those of a typed file.
import "./typing.test.js";
import "./editing.test.js";
