import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { projectRoot } from '../../scripts/support/paths';
import { PEER_PYTHON } from '../../scripts/support/system-packages';
import { makeTempFolder, removeFolder } from '../../scripts/support/temp';
import { overrunOf, simdUnpackerFor } from '../../src/decode/simd-unpack';
import { pictureBands } from '../../src/export/picture';
import { resolveLayout } from '../../src/layout/resolve';
import { plainTone } from '../../src/render/tone';
import { Workspace } from '../../src/simd/workspace';
import { hasData } from '../support/data';
import { frameOf } from '../support/frames';
import { meanDemosaicPsnr } from '../support/photos';
import { FRAME, frameBytes, HUGE, LAST_FRAME } from './files';
import { inTurns, reportLimit, reportRatio, timed } from './report';

const PEERS = path.join(projectRoot, 'test/bench/peers.py');
const CLI = path.join(projectRoot, 'dist/cli.js');
const FORMATS = ['pRCC', 'MBRC', 'RG12'];

const peerTime = (job: string, file: string) => () => Number(execFileSync(PEER_PYTHON, [PEERS, '--time', job, file]));

/** From a frame in memory to all its samples in memory, a row at a time as the product does it. */
async function benchUnpacking(format: string, folder: string) {
  const { components, planes, width, height } = resolveLayout({ ...FRAME, format });
  const bytes = frameBytes(format);
  const workspace = new Workspace();
  const unpack = simdUnpackerFor(components[0].packings[0], workspace);
  const [source, target, copy] = [bytes.length, 2 * width * height, 2 * width * height].map(size =>
    workspace.allocate(size + 2 * overrunOf(components[0].packings[0])),
  );
  workspace.bytes(source, bytes.length).set(bytes);
  const file = path.join(folder, `${format}.bin`);
  fs.writeFileSync(file, bytes);
  const [ours, copying, numpyMs] = await inTurns(
    () =>
      timed(() => {
        for (let row = 0; row < height; row++) unpack(source + row * planes[0].stride, width, target + 2 * row * width);
      }),
    () => timed(() => workspace.words(copy, width * height).set(workspace.words(target, width * height))),
    peerTime(format, file),
  );
  reportRatio(`Unpack ${format}`, ours, 'numpy', numpyMs, 1 / 15);
  reportRatio(`Unpack ${format}`, ours, 'a copy of the output', copying, 2);
}

async function benchDeveloping(folder: string) {
  const frame = await frameOf(frameBytes(), FRAME);
  let bytes = 0;
  const develop = async () => {
    for await (const band of pictureBands(frame, { kind: 'ppm', look: { view: 'colour', tone: plainTone(12) } }))
      bytes += band.length;
  };
  const [ours, peerMs] = await inTurns(() => timed(develop), peerTime('develop', path.join(folder, 'frame.raw')));
  if (bytes % (3 * FRAME.width * FRAME.height) !== 0) throw new Error('The picture is not whole.');
  reportRatio('Unpack, bilinear demosaic and 8-bit output', ours, 'numpy with OpenCV', peerMs, 1 / 2);
}

function peakMegabytes(folder: string, line: string): number {
  const measure =
    'import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)';
  return (
    Number(execFileSync(PEER_PYTHON, ['-c', measure, process.execPath, CLI, ...line.split(' ')], { cwd: folder })) /
    1024
  );
}

/** Whole processes, in the environment that the benchmark was started in. */
async function benchConverting(folder: string) {
  const run =
    (output: string, program: string, ...args: string[]) =>
    () => {
      fs.rmSync(path.join(folder, output), { force: true });
      const start = performance.now();
      execFileSync(program, args, { cwd: folder, stdio: 'pipe' });
      return performance.now() - start;
    };
  const ours = (output: string, ...options: string[]) =>
    run(output, process.execPath, CLI, 'convert', 'frame.raw', output, ...options);
  const script = (output: string) => run(output, PEER_PYTHON, PEERS, 'frame.raw', output);
  const megabytes = (name: string) => fs.statSync(path.join(folder, name)).size / 1e6;

  const [npy, numpy] = await inTurns(ours('out.npy'), script('out.npy'));
  reportRatio('rawbuf convert to .npy', npy, 'the numpy script', numpy, 0.7);

  // Node reads any extra certificates before it runs anything, which adds to its start-up time.
  const { NODE_EXTRA_CA_CERTS: certificates } = process.env;
  delete process.env.NODE_EXTRA_CA_CERTS;
  const bare = path.join(makeTempFolder(), 'frame.raw');
  fs.linkSync(path.join(folder, 'frame.raw'), bare);
  const layout = ['--format', FRAME.format, '--size', `${FRAME.width}x${FRAME.height}`];
  const [ruled, stated, peer] = await inTurns(
    ours('out.npy'),
    run('out.npy', process.execPath, CLI, 'convert', bare, 'out.npy', ...layout),
    script('out.npy'),
  );
  removeFolder(path.dirname(bare));
  reportRatio('The same without NODE_EXTRA_CA_CERTS', ruled, 'the numpy script', peer, 0.7);
  reportRatio('That, with the layout in options and no .rawbuf.json', stated, 'the numpy script', peer, 0.7);
  if (certificates) process.env.NODE_EXTRA_CA_CERTS = certificates;

  const [png, plain, opencv] = await inTurns(ours('out.png'), ours('plain.png', '--tone', 'none'), script('peer.png'));
  reportRatio('rawbuf convert to .png', png, 'numpy with OpenCV', opencv, 0.7);
  reportRatio('The same with --tone none, as the script has', plain, 'numpy with OpenCV', opencv, 0.7);
  reportLimit('The size of that PNG', megabytes('plain.png'), 'MB', megabytes('peer.png'));

  ours('frame.dng')();
  const [best, ahd] = await inTurns(
    ours('out.ppm', '--demosaic', 'best'),
    run('frame.dng.ppm', 'dcraw_emu', '-q', '3', 'frame.dng'),
  );
  reportRatio('rawbuf convert --demosaic best to .ppm', best, "LibRaw's AHD", ahd, 1);
}

function benchMemory(folder: string) {
  const video = `--offset 0 --frame ${LAST_FRAME}`;
  for (const line of [
    `probe huge.raw ${HUGE.width - 1} ${HUGE.height - 1}`,
    'convert huge.raw out.npy --force',
    'convert float.raw out.npy --force',
    'convert quad.raw out.npy --force',
    `probe video.raw 9 9 ${video}`,
    `convert video.raw out.npy --force ${video}`,
  ]) {
    reportLimit(`Peak memory of rawbuf ${line}`, peakMegabytes(folder, line), 'MB', 150);
  }
}

export async function benchCore(folder: string) {
  for (const format of FORMATS) await benchUnpacking(format, folder);
  await benchDeveloping(folder);
  await benchConverting(folder);
  benchMemory(folder);
  for (const method of hasData('photos') ? ['bilinear', 'best'] : []) {
    for (const cfa of ['RG/GB', 'RRGG/RRGG/GGBB/GGBB']) {
      const [coded, linear] = [await meanDemosaicPsnr(method, cfa), await meanDemosaicPsnr(method, cfa, true)];
      console.log(
        `Mean colour PSNR, ${cfa}, ${method}: ${coded.toFixed(2)} dB; in linear light ${linear.toFixed(2)} dB`,
      );
    }
  }
}
