<?xml version="1.0" encoding="utf-8"?>
<rss version="2.0">
  <channel>
    <title>Ridge sightings</title>
    <item>
      <title>First osprey</title>
      <link>https://ridge.example/osprey</link>
      <pubDate>Mon, 30 Mar 2026 07:10:00 GMT</pubDate>
      <description><![CDATA[<p>One bird, <b>heading north</b>.</p>]]></description>
    </item>
    <item>
      <title>Kites &amp; buzzards</title>
      <link>https://ridge.example/kites</link>
      <pubDate>Sat, 04 Apr 2026 12:45:00 GMT</pubDate>
      <description>&lt;p&gt;Forty in one thermal.&lt;/p&gt;</description>
    </item>
  </channel>
</rss>
