export { XmlElement, type Namespaces, type Verbatim, type XmlAttribute, type XmlNode } from './element.js';
export { parseXml, XmlSyntaxError, type XmlProblem, type XmlSource } from './parse.js';
export { loadSchema, validateXml, type SchemaChoice, type XmlSchema } from './schema.js';
export { declare, element, leaf, toXml, toXmlDocument, type Content } from './write.js';
