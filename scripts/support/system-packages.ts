import { spawnSync } from 'node:child_process';
import { findChromium, findOnPath, findPythons } from './programs';
import { run } from './run';

export interface SystemPackage {
  /** Debian's name for it. */
  name: string;
  /** What to look for on other systems. */
  provides: string;
  /** Looks for the thing itself, which need not have come from Debian. */
  isPresent(): boolean;
}

function succeeds(program: string, ...args: string[]): boolean {
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}

export function program(name: string, command: string = name): SystemPackage {
  return { name, provides: command, isPresent: () => findOnPath(command) !== undefined };
}

/** The first Python that can import `module`. */
export function pythonWith(module: string): string | undefined {
  return findPythons().find(python => succeeds(python, '-c', `import ${module}`));
}

function pythonModule(name: string, module: string): SystemPackage {
  return { name, provides: `Python with ${module}`, isPresent: () => pythonWith(module) !== undefined };
}

/** The first Python that has debugpy and, for the programs that it stops, numpy. */
export function debuggingPython(): string | undefined {
  return pythonWith('debugpy, numpy');
}

/** The debuggers' tests run on Linux only. */
function onLinux(item: SystemPackage): SystemPackage {
  return { ...item, isPresent: () => process.platform !== 'linux' || item.isPresent() };
}

function header(name: string, file: string): SystemPackage {
  const isPresent = (): boolean =>
    succeeds('g++', '-xc++', '-M', '-I/usr/include/opencv4', '-include', file, '/dev/null');
  return { name, provides: file, isPresent };
}

/** What installing code-server takes: node-gyp compiles a few of its addons. */
export const SERVER_PACKAGES: SystemPackage[] = [program('g++'), program('make'), program('python3')];

/** Without these, no test in the workbench can run. */
export const WORKBENCH_PACKAGES: SystemPackage[] = [
  ...SERVER_PACKAGES,
  { name: 'chromium-headless-shell', provides: 'Chromium or Chrome', isPresent: () => findChromium() !== undefined },
];

export const NUMPY: SystemPackage = pythonModule('python3-numpy', 'numpy');

export const TEST_PACKAGES: SystemPackage[] = [
  ...WORKBENCH_PACKAGES,
  {
    name: 'fonts-dejavu-core',
    provides: 'the font DejaVu Sans',
    isPresent: () => process.platform !== 'linux' || succeeds('fc-list', '-q', 'DejaVu Sans'),
  },
  program('ripgrep', 'rg'),
  ...['gcc', 'gdb'].map(name => program(name)),
  ...[
    program('lldb-19', 'lldb-dap-19'),
    // One Python must have both, and Debian's debugpy cannot use the numpy of another.
    ...['python3-debugpy', 'python3-numpy'].map(name => ({
      name,
      provides: 'Python with debugpy and numpy',
      isPresent: () => debuggingPython() !== undefined,
    })),
    header('libopencv-core-dev', 'opencv2/core/version.hpp'),
    header('libavutil-dev', 'libavutil/pixfmt.h'),
  ].map(onLinux),
  // Independent readers of the files that Rawbuf writes.
  program('ffmpeg'),
  program('libraw-bin', 'unprocessed_raw'),
  program('libtiff-tools', 'tiffinfo'),
  program('xxd'),
  NUMPY,
];

/** The benchmark's peers always run in the system's Python, so that its figures are of Debian's builds. */
export const PEER_PYTHON = '/usr/bin/python3';

export const BENCH_PACKAGES: SystemPackage[] = [
  ...TEST_PACKAGES,
  {
    name: 'python3-opencv',
    provides: `${PEER_PYTHON} with cv2`,
    isPresent: () => succeeds(PEER_PYTHON, '-c', 'import cv2'),
  },
];

function namesOf(packages: SystemPackage[], field: 'name' | 'provides' = 'name'): string[] {
  return [...new Set(packages.map(item => item[field]))];
}

export function missingOf(packages: SystemPackage[]): SystemPackage[] {
  return packages.filter(item => !item.isPresent());
}

export function installAdvice(missing: SystemPackage[], hasApt: boolean): string {
  return hasApt
    ? `Install these, and try again:\n  sudo apt-get install ${namesOf(missing).join(' ')}`
    : `Install these, and try again: ${namesOf(missing, 'provides').join(', ')}.`;
}

/** Installs what is missing where apt-get can run without a password; elsewhere, fails with what to install. */
export async function ensurePackages(packages: SystemPackage[]): Promise<void> {
  const missing = missingOf(packages);
  if (missing.length === 0) return;

  const isRoot = process.getuid?.() === 0;
  const hasApt = process.platform === 'linux' && findOnPath('apt-get') !== undefined;
  if (!hasApt || !(isRoot || succeeds('sudo', '-n', 'true'))) throw new Error(installAdvice(missing, hasApt));

  const names = namesOf(missing);
  console.log(`Installing ${names.join(', ')}`);
  const aptGet = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'];
  for (const args of [['update'], ['install', '--no-install-recommends', ...names]]) {
    await run(isRoot ? 'env' : 'sudo', [...aptGet, ...args], { stdio: 'pipe' });
  }
}
