import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

// Debian's numpy belongs to the system's Python, which need not be first on the PATH.
const python = fs.existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3';

/** Evaluates a Python expression with numpy at hand, and returns its value through JSON. */
export function numpy(expression, cwd) {
  const program = `import json, numpy as np\nprint(json.dumps(${expression}))`;
  return JSON.parse(execFileSync(python, ['-c', program], { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 }));
}
