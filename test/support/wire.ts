// A client at the level of messages, which describes each reply in a few words.
import { once } from 'node:events';
import { connect } from 'node:net';
import { serialize } from 'pg-protocol';
import { Parser } from 'pg-protocol/dist/parser.js';

export function frame(type, body) {
  const head = Buffer.from(`${type}0000`);
  head.writeInt32BE(body.length + 4, 1);
  return Buffer.concat([head, body]);
}

const showBytes = (bytes) =>
  /^[^\p{Cc}\ufffd]*$/u.test(String(bytes).replace(/[\t\n]/g, ' ')) ? String(bytes) : `#${bytes.toString('hex')}`;

/** pg-protocol decodes every value as text, so rows are read from the bytes. */
function cellsOf(message) {
  const cells = [];
  for (let at = 7; at < message.length; ) {
    const length = message.readInt32BE(at);
    at += 4 + Math.max(length, 0);
    cells.push(length < 0 ? null : message.subarray(at - length, at));
  }
  return cells;
}

function describe(message, bytes) {
  switch (message.name) {
    case 'dataRow':
      return `row(${cellsOf(bytes)
        .map((cell) => (cell ? showBytes(cell) : 'NULL'))
        .join('|')})`;
    case 'rowDescription':
      return `columns(${message.fields.map(({ name, dataTypeID, format }) => `${name}:${dataTypeID}${format === 'binary' ? 'b' : ''}`)})`;
    case 'parameterDescription':
      return `parameters(${message.dataTypeIDs})`;
    case 'commandComplete':
      return message.text;
    case 'readyForQuery':
      return `ready(${message.status})`;
    case 'error':
      return `${message.severity.toLowerCase()}(${message.code})`;
    case 'parameterStatus':
      return `${message.parameterName}=${message.parameterValue}`;
    case 'copyData':
      return `data(${showBytes(message.chunk)})`;
    default:
      return message.name;
  }
}

/** `startup` is the packet's parameters, or null to send none. */
export async function openWire(port, startup = { user: 'tester', database: 'spark' }) {
  const socket = connect(port, '127.0.0.1').setNoDelay();
  await once(socket, 'connect');
  const replies = [];
  let buffered = Buffer.alloc(0);
  let wake = () => {};
  socket.on('data', (bytes) => {
    buffered = Buffer.concat([buffered, bytes]);
    while (buffered.length >= 5 && buffered.length > buffered.readInt32BE(1)) {
      const one = buffered.subarray(0, 1 + buffered.readInt32BE(1));
      buffered = buffered.subarray(one.length);
      if (one[0] === 0x76) replies.push({ text: 'negotiateProtocolVersion' });
      else new Parser().parse(one, (message) => replies.push({ message, text: describe(message, one) }));
    }
    wake();
  });
  socket.on('error', () => {});
  socket.on('close', () => {
    replies.push({ text: 'closed' });
    wake();
  });

  const wire = {
    socket,
    /** Every message that has been read, as pg-protocol parsed it. */
    messages: [],
    send: (...messages) => socket.write(Buffer.concat(messages)),
    /** The replies up to the one that matches `last`, or to the end of the connection. */
    async until(last = /^ready/) {
      const texts = [];
      while (!last.test(texts.at(-1) ?? '') && texts.at(-1) !== 'closed') {
        while (replies.length === 0)
          await new Promise((resolve) => {
            wake = resolve;
          });
        const { message, text } = replies.shift();
        wire.messages.push(message);
        texts.push(text);
      }
      return texts;
    },
    query(sql) {
      wire.send(serialize.query(sql));
      return wire.until();
    },
    close: () => socket.destroy(),
  };
  if (startup) {
    wire.send(serialize.startup(startup));
    await wire.until();
  }
  return wire;
}
