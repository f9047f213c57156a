import { spawnSync } from 'node:child_process';
import { findChromium } from '../workbench/browser';
import { findOnPath, run } from './run';

export interface SystemPackage {
  /** Debian's name for it. */
  name: string;
  /** Looks for the thing itself, which need not have come from Debian. */
  isPresent(): boolean;
}

function succeeds(program: string, ...args: string[]): boolean {
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}

function program(name: string, command: string = name): SystemPackage {
  return { name, isPresent: () => findOnPath(command) !== undefined };
}

/** What installing code-server takes: node-gyp compiles a few of its addons. */
export const SERVER_PACKAGES: SystemPackage[] = [program('g++'), program('make'), program('python3')];

export const TEST_PACKAGES: SystemPackage[] = [
  ...SERVER_PACKAGES,
  { name: 'chromium-headless-shell', isPresent: () => findChromium() !== undefined },
  {
    name: 'fonts-dejavu-core',
    isPresent: () => process.platform !== 'linux' || succeeds('fc-list', '-q', 'DejaVu Sans'),
  },
  program('ripgrep', 'rg'),
  ...['gcc', 'gdb'].map(name => program(name)),
  // Independent readers of the files that Rawbuf writes.
  program('ffmpeg'),
  program('libraw-bin', 'unprocessed_raw'),
  program('libtiff-tools', 'tiffinfo'),
  program('xxd'),
  { name: 'python3-numpy', isPresent: () => succeeds('/usr/bin/python3', '-c', 'import numpy') },
];

export const BENCH_PACKAGES: SystemPackage[] = [
  ...TEST_PACKAGES,
  { name: 'python3-opencv', isPresent: () => succeeds('/usr/bin/python3', '-c', 'import cv2') },
];

/** Installs what is missing where apt-get can run without a password; elsewhere, fails with what to install. */
export async function ensurePackages(packages: SystemPackage[]): Promise<void> {
  const missing = packages.filter(item => !item.isPresent()).map(item => item.name);
  if (missing.length === 0) return;

  const isRoot = process.getuid?.() === 0;
  if (!findOnPath('apt-get') || !(isRoot || succeeds('sudo', '-n', 'true'))) {
    throw new Error(
      `Install these, or your system's equivalents, and try again:\n  sudo apt-get install ${missing.join(' ')}`,
    );
  }
  console.log(`Installing ${missing.join(', ')}`);
  const aptGet = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'];
  for (const args of [['update'], ['install', '--no-install-recommends', ...missing]]) {
    await run(isRoot ? 'env' : 'sudo', [...aptGet, ...args], { stdio: 'pipe' });
  }
}
