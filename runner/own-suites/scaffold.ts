/** `plumbline new`: copies the example suite into a folder, under that folder's name. */
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError } from '../../formats/errors.js';
import { withUserPath } from '../../formats/files.js';
import { packageRoot } from '../../schemas/index.js';
import { mockNames, suiteIds } from '../catalogue.js';

const TEMPLATE = join(packageRoot, 'examples/own-suite');
const TEMPLATE_ID = 'own-suite';

/** Returns the files that it wrote. */
export function scaffold(folder: string): string[] {
  const id =
    basename(resolve(folder))
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join('-') ?? TEMPLATE_ID;
  if ([...suiteIds, ...mockNames].includes(id))
    throw new InputError(`"${id}" is the name of a bundled suite or mock. Give the folder another name.`);
  return withUserPath(`write a suite into ${folder}`, () => {
    if (existsSync(folder) && readdirSync(folder).length > 0)
      throw new InputError(`${folder} is not empty. Name a new folder.`);
    mkdirSync(folder, { recursive: true });
    return readdirSync(TEMPLATE).map((name) => {
      writeFileSync(join(folder, name), readFileSync(join(TEMPLATE, name), 'utf8').replaceAll(TEMPLATE_ID, id));
      return join(folder, name);
    });
  });
}
