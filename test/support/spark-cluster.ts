// A real Spark on loopback: a Connect server, with a master and two workers in its process, and two executor processes.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { freePorts } from '../../bench/ports.ts';
import { pythonTools } from '../../scripts/python-tools.ts';
import { eventually, scratchFolder } from './server.ts';

const HOST = '127.0.0.1';
const TOKEN = 'a-token-for-the-test';
const QUICK_JVM = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';

/** Polls for as long as Spark may need on a busy machine. */
export const patiently = (check) => eventually(check, { limitMs: 300_000, pauseMs: 200 });

function accepts(port) {
  const socket = connect(port, HOST);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

export async function startSparkCluster() {
  const locate = 'import importlib.util as u; print(u.find_spec("pyspark").submodule_search_locations[0])';
  const installed = execFileSync(pythonTools(['pyspark']).python, ['-c', locate], { encoding: 'utf8' }).trim();
  // Workers keep their files under SPARK_HOME, so it is a scratch folder that links to the package.
  const home = scratchFolder();
  for (const name of ['jars', 'bin']) symlinkSync(join(installed, name), join(home, name));
  writeFileSync(join(home, 'RELEASE'), '');
  mkdirSync(join(home, 'local'));
  const [port, uiPort] = await freePorts(2);
  const settings = {
    'spark.connect.grpc.binding.address': HOST,
    'spark.connect.grpc.binding.port': port,
    'spark.connect.authenticate.token': TOKEN,
    'spark.driver.host': HOST,
    'spark.driver.bindAddress': HOST,
    'spark.ui.port': uiPort,
    // By default the status API skips a change that closely follows another, such as a second task's start.
    'spark.ui.liveUpdate.period': 0,
    'spark.master.rest.enabled': false,
    'spark.executor.memory': '1g',
    'spark.executor.extraJavaOptions': QUICK_JVM,
    'spark.sql.shuffle.partitions': 2,
    'spark.sql.catalogImplementation': 'in-memory',
    'spark.log.level': 'WARN',
  };
  const args = [
    ...['--class', 'org.apache.spark.sql.connect.service.SparkConnectServer', '--master', 'local-cluster[2,1,1024]'],
    ...['--driver-memory', '2g', '--driver-java-options', QUICK_JVM],
    ...Object.entries(settings).flatMap((pair) => ['--conf', pair.join('=')]),
    'spark-internal',
  ];
  const logFile = join(home, 'spark.log');
  const log = openSync(logFile, 'w');
  const env = {
    SPARK_HOME: home,
    SPARK_LOCAL_IP: HOST,
    SPARK_LOCAL_HOSTNAME: HOST,
    SPARK_LOCAL_DIRS: join(home, 'local'),
    SPARK_SCALA_VERSION: '2.13',
  };
  // In a process group of its own, so that the executors can be stopped with it.
  const driver = spawn(join(home, 'bin', 'spark-submit'), args, {
    cwd: home,
    env: { ...process.env, ...env },
    stdio: ['ignore', log, log],
    detached: true,
  });
  const stop = () => {
    process.off('exit', stop);
    try {
      process.kill(-driver.pid, 'SIGKILL');
    } catch {}
  };
  process.on('exit', stop);

  const api = async (path) => (await fetch(`http://${HOST}:${uiPort}/api/v1/applications${path}`)).json();
  await patiently(() => {
    if (driver.exitCode !== null) throw new Error(`Spark did not start: ${readFileSync(logFile, 'utf8')}`);
    return accepts(port);
  });
  const [{ id }] = await api('');
  /** What Spark's own status API says. */
  const status = (path) => api(`/${id}/${path}`);
  await patiently(async () => (await status('executors')).length === 3);

  return {
    target: `${HOST}:${port}`,
    remote: `sc://${HOST}:${port}/;token=${TOKEN}`,
    status,
    stop,
    executorPids: () =>
      execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' })
        .split('\n')
        .map((line) => line.trim().split(/\s+/))
        .filter(([, parent, ...command]) => Number(parent) === driver.pid && command.includes('--executor-id'))
        .map(([pid]) => Number(pid)),
  };
}
