import { checkVersions } from '../common/nena/versions.js';
import { check } from './suite.js';

checkVersions(check, ({ context, versions }) => context.http.get(versions));
