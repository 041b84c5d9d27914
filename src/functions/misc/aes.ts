import { type CipherGCM, createCipheriv, createDecipheriv, type DecipherGCM, randomBytes } from 'node:crypto';
import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { literal } from '../../plan/expr.ts';
import { BINARY, STRING } from '../../types/data-type.ts';
import { defineScalar, overload } from '../scalar.ts';

type Mode = Readonly<{ name: string; padding: string; ivLength: number; tagLength: number }>;

const MODES: readonly Mode[] = [
  { name: 'GCM', padding: 'NONE', ivLength: 12, tagLength: 16 },
  { name: 'CBC', padding: 'PKCS', ivLength: 16, tagLength: 0 },
  { name: 'ECB', padding: 'PKCS', ivLength: 0, tagLength: 0 },
];

function chooseMode(caller: string, key: Uint8Array, name: string, padding: string, aad: Uint8Array): Mode {
  if (![16, 24, 32].includes(key.length)) {
    const problem = `the key must have 16, 24 or 32 bytes, but has ${key.length}`;
    throw invalidParameterValue.variant('AES_KEY_LENGTH', caller, problem);
  }
  const mode = MODES.find((known) => known.name === name.toUpperCase());
  if (!mode || ![mode.padding, 'DEFAULT'].includes(padding.toUpperCase())) {
    throw unsupportedFeature.variant('AES_MODE', `The AES mode ${name} with the padding ${padding}`);
  }
  if (aad.length > 0 && mode.tagLength === 0) {
    throw unsupportedFeature.variant('AES_MODE_AAD', `Additional authenticated data in the AES mode ${name}`);
  }
  return mode;
}

function algorithmOf(mode: Mode, key: Uint8Array): string {
  return `aes-${key.length * 8}-${mode.name.toLowerCase()}`;
}

function encrypt(
  plain: Uint8Array,
  key: Uint8Array,
  modeName: string,
  padding: string,
  givenIv: Uint8Array,
  aad: Uint8Array,
): Uint8Array {
  const mode = chooseMode('aes_encrypt', key, modeName, padding, aad);
  const iv = givenIv.length > 0 ? givenIv : randomBytes(mode.ivLength);
  if (iv.length !== mode.ivLength) {
    if (mode.ivLength === 0) throw unsupportedFeature.variant('AES_MODE_IV', `An IV in the AES mode ${modeName}`);
    const problem = `the IV must have ${mode.ivLength} bytes, but has ${iv.length}`;
    throw invalidParameterValue.variant('AES_IV_LENGTH', 'aes_encrypt', problem);
  }
  const cipher = createCipheriv(algorithmOf(mode, key), key, iv) as CipherGCM;
  if (aad.length > 0) cipher.setAAD(aad);
  const parts = [iv, cipher.update(plain), cipher.final()];
  return Buffer.concat(mode.tagLength > 0 ? [...parts, cipher.getAuthTag()] : parts);
}

function decrypt(sealed: Uint8Array, key: Uint8Array, modeName: string, padding: string, aad: Uint8Array): Uint8Array {
  const mode = chooseMode('aes_decrypt', key, modeName, padding, aad);
  const end = sealed.length - mode.tagLength;
  const failure = (): Error =>
    invalidParameterValue.variant(
      'AES_CRYPTO_ERROR',
      'aes_decrypt',
      'the key or mode is wrong, or the data is damaged',
    );
  if (end < mode.ivLength) throw failure();
  const decipher = createDecipheriv(algorithmOf(mode, key), key, sealed.subarray(0, mode.ivLength)) as DecipherGCM;
  if (mode.tagLength > 0) decipher.setAAD(aad).setAuthTag(sealed.subarray(end));
  try {
    return Buffer.concat([decipher.update(sealed.subarray(mode.ivLength, end)), decipher.final()]);
  } catch {
    throw failure();
  }
}

function tryDecrypt(...args: Parameters<typeof decrypt>): Uint8Array | null {
  try {
    return decrypt(...args);
  } catch (error) {
    if (invalidParameterValue.matches(error) || unsupportedFeature.matches(error)) return null;
    throw error;
  }
}

const NOTHING = literal('', STRING);
const DEFAULTS = [literal('GCM', STRING), literal('DEFAULT', STRING), NOTHING];
const DECRYPTING = { args: [BINARY, BINARY, STRING, STRING, BINARY], defaults: DEFAULTS, returns: BINARY } as const;

export const aesEncrypt = defineScalar({
  name: 'aes_encrypt',
  parameters: ['bytes', 'key', 'mode', 'padding', 'iv', 'aad'],
  summary:
    'Encrypts with a key of 16, 24 or 32 bytes, in the mode GCM (the default), CBC or ECB. The IV is random unless it ' +
    'is given, and is put before the result. `aad` is further data that GCM authenticates.',
  examples: [
    { sql: "SELECT hex(aes_encrypt('tea', 'sixteen byte key', 'ECB'))", result: '1374F51A15DEFE293BAF0853C535CB0C' },
  ],
  overloads: [
    overload({
      args: [BINARY, BINARY, STRING, STRING, BINARY, BINARY],
      defaults: [...DEFAULTS, NOTHING],
      returns: BINARY,
      run: encrypt,
    }),
  ],
});

export const aesDecrypt = defineScalar({
  name: 'aes_decrypt',
  parameters: ['bytes', 'key', 'mode', 'padding', 'aad'],
  summary: 'Undoes `aes_encrypt`, given the same key, mode and `aad`.',
  examples: [
    { sql: "SELECT aes_decrypt(X'1374F51A15DEFE293BAF0853C535CB0C', 'sixteen byte key', 'ECB')", result: 'tea' },
  ],
  overloads: [overload({ ...DECRYPTING, run: decrypt })],
});

export const tryAesDecrypt = defineScalar({
  name: 'try_aes_decrypt',
  parameters: ['bytes', 'key', 'mode', 'padding', 'aad'],
  summary: 'As `aes_decrypt`, but gives NULL where that fails.',
  examples: [{ sql: "SELECT try_aes_decrypt(X'00', 'sixteen byte key')", result: 'NULL' }],
  overloads: [overload({ ...DECRYPTING, run: tryDecrypt })],
});
