import { inferred, must, section, should } from '../harness/index.js';

const NEEDS_HISTORY = 'Only the vendor knows whether the feed reaches back to an empty database.';

export const requirements = {
  ...section('3.6 Spatial Interface: the Atom feed', {
    'feed.atom': must('The changes are offered as an Atom feed.'),
    'feed.media-type': inferred('The feed is served as application/atom+xml.'),
    'feed.self-link': should('The feed has a link to itself.', { source: 'RFC 4287, 4.1.1' }),
    'atom.metadata': must(
      'The feed and each entry have one id, title and time, an author, and well-formed links and categories.',
      { source: 'RFC 4287, 3.1, 4.1 and 4.2' },
    ),
    'atom.dates': must('Times are in the form of RFC 3339.', { source: 'RFC 4287, 3.3' }),
    'atom.ids': must('Ids are absolute IRIs.', { source: 'RFC 4287, 4.2.6' }),
    'atom.permanent-ids': must('An entry keeps its id from one reading to the next.', { source: 'RFC 4287, 4.2.6' }),
    'atom.distinct-ids': must('Changes to different features do not share an id and a time.', {
      source: 'RFC 4287, 4.1.1 and 4.2.6',
    }),
    'atom.content': must("An entry's content is of the type that it declares.", { source: 'RFC 4287, 4.1.3' }),
    'order.by-time': inferred('Entries are in the order of their times, in either direction.'),
    'paging.ends': inferred('The links between pages can be followed, and come to an end.'),
    'paging.lossless': inferred('No entry is lost between two pages.'),
  }),
  ...section('3.6 Spatial Interface: actions and GeoRSS', {
    'actions.wfs': must('Each entry expresses its change as a WFS action.'),
    'actions.form': inferred('An action has the feature, type name, properties and filter that WFS gives its kind.'),
    'actions.category': inferred("A category that names an action names the entry's own."),
    'georss.present': inferred('An entry that carries a geometry has GeoRSS.'),
    'georss.place': inferred("An entry's GeoRSS is where its feature is, with the latitude first."),
  }),
  ...section('3.6 Spatial Interface: replication', {
    'changes.insert': must('A new feature is in the feed almost at once, as an Insert with its values and its shape.'),
    'changes.update': must(
      'A changed feature is in the feed almost at once, as an action that changes that feature alone.',
    ),
    'changes.emptied': must('A field that is emptied does not keep its value in a copy.'),
    'changes.delete': must('A removed feature is in the feed almost at once, as a Delete of that feature alone.'),
    'copy.faithful': must(
      'The features that the entries leave in a copy are those of the layers, with their values and shapes.',
      { assisted: 'It needs the data from another source: a GeoPackage, or the optional SIv2.' },
    ),
    'copy.complete': must('A feed that holds the whole history gives every feature of the layers.', {
      assisted: NEEDS_HISTORY,
    }),
    'copy.from-the-start': inferred('A feed that inserts most of the features inserts all of them.'),
    'copy.fields': inferred(
      'A feature carries each filled field, under its name in an edition of NENA-STA-006 (006.3, section 4).',
    ),
    'copy.agrees': inferred('A change shows alike in the feed and in SIv2.'),
    'element-state': must('The SI is a notifier of ElementState.', {
      unreachable: 'The nena-events suite judges that.',
    }),
    'ogc.replication-feed': inferred('The feed is patterned on the replication feed of OGC 10-069r2.', {
      unreachable: 'We lack that document, so this suite does not certify OGC 10-069r2.',
    }),
  }),
  ...section('Appendix B: SI Provisioning Data Model', {
    'boundary.inside': must("An agency's data lies inside its provisioning boundary.", { assisted: NEEDS_HISTORY }),
    'boundary.covered': must("An agency's service boundaries cover all of its provisioning boundary.", {
      assisted: NEEDS_HISTORY,
    }),
    'appendix-b.tables': must('The data has the tables, fields and types of Appendix B.', {
      unreachable: 'We lack its tables, so this suite does not certify Appendix B.',
    }),
  }),
};
