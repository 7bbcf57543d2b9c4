// For tests/features/stage: how the browser writes each [value, digits] on stdin.

import { readFileSync } from "node:fs";
import { written } from "../../sgica/features/stage/web/recording/arithmetic.js";

const asked = JSON.parse(readFileSync(0, "utf8"));
process.stdout.write(JSON.stringify(asked.map(([value, digits]) => written(value, digits))));
