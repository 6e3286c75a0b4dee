import { errorCode, wrongCall } from './failures';

/** Loads a package that is not installed with Flatwright. `name` may carry the version to install, as in `a@6`. */
export function optionalPackage<Library>(name: string, purpose: string, load: () => Library): Library {
  try {
    return load();
  } catch (error) {
    if (errorCode(error) !== 'MODULE_NOT_FOUND') throw error;
    throw missingPackage(name, purpose);
  }
}

export function missingPackage(name: string, purpose: string): Error {
  const hint = `run npm install ${name} where Flatwright is installed, with -g if it is global`;
  return wrongCall('missing-package', `${purpose} needs the package ${name}, which is not installed`, hint);
}
