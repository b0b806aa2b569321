<?xml version="1.0" encoding="UTF-8"?>
<!-- Shows a record of any type as a table of its values. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" encoding="UTF-8"/>
  <xsl:template match="/">
    <html lang="en">
      <head><title>Record <xsl:value-of select="/*/*[local-name() = 'RecordIDURI']"/></title></head>
      <body>
        <table>
          <xsl:for-each select="//*[not(*) and normalize-space()]">
            <tr>
              <td><xsl:value-of select="local-name(..)"/></td>
              <th scope="row"><xsl:value-of select="local-name()"/></th>
              <td><xsl:value-of select="."/></td>
            </tr>
          </xsl:for-each>
        </table>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
