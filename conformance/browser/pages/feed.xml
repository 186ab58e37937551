<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xml:lang="en-US" xmlns:dc="urn:example:dc" xmlns:atom="urn:example:atom">
  <channel>
    <title>News</title><link>/</link><atom:link href="/feed" rel="Self" type="Text/XML"/>
    <item id="First" class="Top story">
      <title><![CDATA[One <b>]]></title><pubDate>today</pubDate><dc:creator>desk</dc:creator><guid isPermaLink="false">1</guid>
    </item>
    <item xml:lang="fr"><title/><pubdate/><pubDate/><template><a href="x"/></template><input disabled="" checked=""/></item>
  </channel>
</rss>
