import { TEST_FEATURES } from '../common/nena/effects.js';
import { check } from './suite.js';

const plantingCheck = check.with(TEST_FEATURES);

plantingCheck('insertions-are-replicated', ['changes.insert'], (feed) => feed.expectSound('insert'));

plantingCheck('updates-are-replicated', ['changes.update'], (feed) => feed.expectSound('update'));

plantingCheck('emptied-fields-are-replicated', ['changes.emptied'], (feed) => feed.expectSound('emptied'));

plantingCheck('deletions-are-replicated', ['changes.delete'], (feed) => feed.expectSound('delete'));

check('replay-matches-the-data', ['copy.faithful'], (feed) => feed.expectSound('wrong'));

check('replay-of-the-whole-history-lacks-nothing', ['copy.complete'], (feed) => feed.expectSound('missing'));

check('replay-of-most-features-lacks-none', ['copy.from-the-start'], (feed) => feed.expectSound('probablyMissing'));

check('replay-has-every-field', ['copy.fields'], (feed) => feed.expectSound('untold'));

plantingCheck('feed-agrees-with-si-v2', ['copy.agrees'], (feed) => feed.expectSound('agreement'));
