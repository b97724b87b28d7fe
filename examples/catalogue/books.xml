<?xml version="1.0" encoding="UTF-8"?>
<!-- Real editions, described briefly. The Example Library and its copies (852) are fictitious. -->
<collection xmlns="http://www.loc.gov/MARC21/slim">
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0001</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1870    fi            000 1 fin d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Kivi, Aleksis,</subfield><subfield code="d">1834-1872,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Seitsemän veljestä</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Seitsemän veljestä :</subfield><subfield code="b">kertomus.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Helsinki :</subfield><subfield code="b">Suomalaisen Kirjallisuuden Seura,</subfield><subfield code="c">1870.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Brothers</subfield><subfield code="z">Finland</subfield><subfield code="v">Fiction.</subfield></datafield>
  <datafield tag="655" ind1=" " ind2="7"><subfield code="a">Novels.</subfield><subfield code="2">lcgft</subfield></datafield>
  <datafield tag="852" ind1=" " ind2=" "><subfield code="a">Example Library</subfield><subfield code="b">Rare books</subfield><subfield code="h">R 1870/1</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0002</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1919    sw            000 1 swe d</controlfield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">swe</subfield><subfield code="h">fin</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Kivi, Aleksis,</subfield><subfield code="d">1834-1872,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Seitsemän veljestä.</subfield><subfield code="l">Swedish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Sju bröder :</subfield><subfield code="b">roman /</subfield><subfield code="c">Aleksis Kivi ; bemyndigad översättning från finskan av Per Åke Laurén.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Stockholm :</subfield><subfield code="b">Bonnier,</subfield><subfield code="c">1919.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">420 pages</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="490" ind1="1" ind2=" "><subfield code="a">Moderna romaner ;</subfield><subfield code="v">38</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Brothers</subfield><subfield code="z">Finland</subfield><subfield code="v">Fiction.</subfield></datafield>
  <datafield tag="655" ind1=" " ind2="7"><subfield code="a">Novels.</subfield><subfield code="2">lcgft</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Laurén, Per Åke,</subfield><subfield code="e">translator.</subfield></datafield>
  <datafield tag="830" ind1=" " ind2="0"><subfield code="a">Moderna romaner ;</subfield><subfield code="v">38.</subfield></datafield>
  <datafield tag="852" ind1=" " ind2=" "><subfield code="a">Example Library</subfield><subfield code="b">Fiction</subfield><subfield code="h">KIV 1</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0003</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1922    fi            000 1 swe d</controlfield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">swe</subfield><subfield code="h">fin</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Kivi, Aleksis,</subfield><subfield code="d">1834-1872,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Seitsemän veljestä.</subfield><subfield code="l">Swedish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Sju bröder :</subfield><subfield code="b">roman /</subfield><subfield code="c">Alexis Kivi ; bemyndigad översättning från finskan av Per Åke Laurén.</subfield></datafield>
  <datafield tag="250" ind1=" " ind2=" "><subfield code="a">2. uppl.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Helsingfors :</subfield><subfield code="b">Schildt,</subfield><subfield code="c">1922.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">357 pages :</subfield><subfield code="b">illustrations</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Laurén, Per Åke,</subfield><subfield code="e">translator.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0004</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1940    sw            000 1 swe d</controlfield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">swe</subfield><subfield code="h">fin</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Kivi, Aleksis,</subfield><subfield code="d">1834-1872,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Seitsemän veljestä.</subfield><subfield code="l">Swedish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Sju bröder :</subfield><subfield code="b">roman /</subfield><subfield code="c">Aleksis Kivi ; bemyndigad översättning från finskan av Per Åke Laurén.</subfield></datafield>
  <datafield tag="250" ind1=" " ind2=" "><subfield code="a">5. uppl.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Stockholm :</subfield><subfield code="b">Wahlström &amp; Widstrand,</subfield><subfield code="c">1940.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">346 pages</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Laurén, Per Åke,</subfield><subfield code="e">translator.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0005</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1948    sw            000 1 swe d</controlfield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">swe</subfield><subfield code="h">fin</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Kivi, Aleksis,</subfield><subfield code="d">1834-1872,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Seitsemän veljestä.</subfield><subfield code="l">Swedish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Sju bröder /</subfield><subfield code="c">Aleksis Kivi ; översatt av Elmer Diktonius ; illustrerad av Marcus Collin.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Stockholm :</subfield><subfield code="b">Norstedt,</subfield><subfield code="c">1948.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">430 pages :</subfield><subfield code="b">illustrations</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Diktonius, Elmer,</subfield><subfield code="d">1896-1961,</subfield><subfield code="e">translator.</subfield><subfield code="0">(FIN11)000066655</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Collin, Marcus,</subfield><subfield code="d">1882-1966,</subfield><subfield code="e">illustrator.</subfield><subfield code="0">(FIN11)000041564</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0006</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1964    fi            000 1 swe d</controlfield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">swe</subfield><subfield code="h">fin</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Kivi, Aleksis,</subfield><subfield code="d">1834-1872,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Seitsemän veljestä.</subfield><subfield code="l">Swedish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Sju bröder /</subfield><subfield code="c">Aleksis Kivi ; tolkning av Elmer Diktonius.</subfield></datafield>
  <datafield tag="250" ind1=" " ind2=" "><subfield code="a">3., genomsedda uppl.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Helsingfors :</subfield><subfield code="b">Schildts,</subfield><subfield code="c">1964.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">330 pages</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Diktonius, Elmer,</subfield><subfield code="d">1896-1961,</subfield><subfield code="e">translator.</subfield><subfield code="0">(FIN11)000066655</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0007</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1979    sw            000 1 swe d</controlfield>
  <datafield tag="020" ind1=" " ind2=" "><subfield code="a">91-37-07111-4</subfield><subfield code="q">hardback</subfield></datafield>
  <datafield tag="020" ind1=" " ind2=" "><subfield code="a">91-37-07110-6</subfield><subfield code="q">paperback</subfield></datafield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">swe</subfield><subfield code="h">fin</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Kivi, Aleksis,</subfield><subfield code="d">1834-1872,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Seitsemän veljestä.</subfield><subfield code="l">Swedish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Sju bröder /</subfield><subfield code="c">Aleksis Kivi.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Stockholm :</subfield><subfield code="b">Forum,</subfield><subfield code="c">1979.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">406 pages ;</subfield><subfield code="c">19 cm</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Diktonius, Elmer,</subfield><subfield code="d">1896-1961,</subfield><subfield code="e">translator.</subfield><subfield code="0">(FIN11)000066655</subfield></datafield>
  <datafield tag="852" ind1=" " ind2=" "><subfield code="a">Example Library</subfield><subfield code="b">Fiction</subfield><subfield code="h">KIV 2</subfield></datafield>
  <datafield tag="852" ind1=" " ind2=" "><subfield code="a">Example Library</subfield><subfield code="b">Branch</subfield><subfield code="h">KIV 2</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0008</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1935    sw            000 1 swe d</controlfield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">swe</subfield><subfield code="h">fin</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Kivi, Aleksis,</subfield><subfield code="d">1834-1872,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Seitsemän veljestä.</subfield><subfield code="l">Swedish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="3"><subfield code="a">De sju bröderna /</subfield><subfield code="c">Aleksis Kivi ; i förkortad översättning av Eino Rostén.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Lund :</subfield><subfield code="b">Gleerup,</subfield><subfield code="c">1935.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">148 pages</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="500" ind1=" " ind2=" "><subfield code="a">Abridged.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Rostén, Eino,</subfield><subfield code="e">translator.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0009</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1929    nyu           000 1 eng d</controlfield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">eng</subfield><subfield code="h">fin</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Kivi, Aleksis,</subfield><subfield code="d">1834-1872,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Seitsemän veljestä.</subfield><subfield code="l">English</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Seven brothers.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">New York :</subfield><subfield code="b">Coward-McCann,</subfield><subfield code="c">1929.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Matson, Alex,</subfield><subfield code="e">translator.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0010</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1988    nyu           000 0 eng d</controlfield>
  <datafield tag="082" ind1="0" ind2="4"><subfield code="a">523.1</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Hawking, Stephen,</subfield><subfield code="d">1942-2018,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="2"><subfield code="a">A brief history of time</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="2"><subfield code="a">A brief history of time :</subfield><subfield code="b">from the big bang to black holes /</subfield><subfield code="c">Stephen W. Hawking.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">New York :</subfield><subfield code="b">Bantam Books,</subfield><subfield code="c">1988.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Cosmology.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Sagan, Carl,</subfield><subfield code="d">1934-1996,</subfield><subfield code="e">writer of introduction.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0011</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1988    fi            000 0 fin d</controlfield>
  <datafield tag="020" ind1=" " ind2=" "><subfield code="a">951-0-15092-4</subfield><subfield code="q">hardback</subfield></datafield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">fin</subfield><subfield code="h">eng</subfield></datafield>
  <datafield tag="082" ind1="0" ind2="4"><subfield code="a">523.1</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Hawking, Stephen,</subfield><subfield code="d">1942-2018,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="2"><subfield code="a">A brief history of time.</subfield><subfield code="l">Finnish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Ajan lyhyt historia :</subfield><subfield code="b">alkuräjähdyksestä mustiin aukkoihin /</subfield><subfield code="c">Stephen W. Hawking ; suom. Risto Varteva.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Porvoo :</subfield><subfield code="b">WSOY,</subfield><subfield code="c">1988.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">193 pages :</subfield><subfield code="b">illustrations ;</subfield><subfield code="c">23 cm</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Cosmology.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Varteva, Risto,</subfield><subfield code="e">translator.</subfield></datafield>
  <datafield tag="852" ind1=" " ind2=" "><subfield code="a">Example Library</subfield><subfield code="b">Science</subfield><subfield code="h">523.1 HAW</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0012</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s2012    fi            000 0 fin d</controlfield>
  <datafield tag="020" ind1=" " ind2=" "><subfield code="a">978-951-0-39374-1</subfield><subfield code="q">paperback</subfield></datafield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">fin</subfield><subfield code="h">eng</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Hawking, Stephen,</subfield><subfield code="d">1942-2018,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="2"><subfield code="a">A brief history of time.</subfield><subfield code="l">Finnish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Ajan lyhyt historia /</subfield><subfield code="c">Stephen Hawking ; suomentanut Risto Varteva.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Helsinki :</subfield><subfield code="b">WSOY,</subfield><subfield code="c">2012.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">276 pages :</subfield><subfield code="b">illustrations ;</subfield><subfield code="c">18 cm</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Varteva, Risto,</subfield><subfield code="e">translator.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0013</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s2001    nyu           000 0 eng d</controlfield>
  <datafield tag="082" ind1="0" ind2="4"><subfield code="a">523.1</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Hawking, Stephen,</subfield><subfield code="d">1942-2018,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="4"><subfield code="a">The universe in a nutshell /</subfield><subfield code="c">Stephen Hawking.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">New York :</subfield><subfield code="b">Bantam Books,</subfield><subfield code="c">2001.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Cosmology.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0014</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s2003    fi            000 0 fin d</controlfield>
  <datafield tag="020" ind1=" " ind2=" "><subfield code="a">951-0-28400-9</subfield><subfield code="q">hardback</subfield></datafield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">fin</subfield><subfield code="h">eng</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Hawking, Stephen,</subfield><subfield code="d">1942-2018,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="4"><subfield code="a">The universe in a nutshell.</subfield><subfield code="l">Finnish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Maailmankaikkeus pähkinänkuoressa /</subfield><subfield code="c">Stephen Hawking ; suomentanut Risto Varteva.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Helsinki :</subfield><subfield code="b">WSOY,</subfield><subfield code="c">2003.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">215 pages :</subfield><subfield code="b">illustrations ;</subfield><subfield code="c">26 cm</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Varteva, Risto,</subfield><subfield code="e">translator.</subfield></datafield>
  <datafield tag="710" ind1="2" ind2=" "><subfield code="a">Gummerus,</subfield><subfield code="e">printer.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0015</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s2014    fi            000 0afin d</controlfield>
  <datafield tag="020" ind1=" " ind2=" "><subfield code="a">978-951-0-40676-2</subfield><subfield code="q">hardback</subfield></datafield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">fin</subfield><subfield code="h">eng</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Hawking, Stephen,</subfield><subfield code="d">1942-2018,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">My brief history.</subfield><subfield code="l">Finnish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Minun lyhyt historiani /</subfield><subfield code="c">Stephen Hawking ; suomentanut Markus Hotakainen.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Helsinki :</subfield><subfield code="b">WSOY,</subfield><subfield code="c">2014.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">124 pages :</subfield><subfield code="b">illustrations ;</subfield><subfield code="c">21 cm</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="600" ind1="1" ind2="0"><subfield code="a">Hawking, Stephen,</subfield><subfield code="d">1942-2018.</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Physicists</subfield><subfield code="z">Great Britain</subfield><subfield code="v">Biography.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Hotakainen, Markus,</subfield><subfield code="d">1963-</subfield><subfield code="e">translator.</subfield><subfield code="0">(FIN11)000044524</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0016</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1906    enk           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="4"><subfield code="a">The man of property /</subfield><subfield code="c">by John Galsworthy.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">William Heinemann,</subfield><subfield code="c">1906.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="600" ind1="3" ind2="0"><subfield code="a">Forsyte family (Fictitious characters)</subfield><subfield code="v">Fiction.</subfield></datafield>
  <datafield tag="651" ind1=" " ind2="0"><subfield code="a">London (England)</subfield><subfield code="v">Fiction.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0017</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1909    gw            000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="4"><subfield code="a">The man of property /</subfield><subfield code="c">by John Galsworthy.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Leipzig :</subfield><subfield code="b">Bernhard Tauchnitz,</subfield><subfield code="c">1909.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="490" ind1="1" ind2=" "><subfield code="a">Collection of British authors</subfield></datafield>
  <datafield tag="830" ind1=" " ind2="0"><subfield code="a">Collection of British authors.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0018</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1920    enk           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">In chancery /</subfield><subfield code="c">by John Galsworthy.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">William Heinemann,</subfield><subfield code="c">1920.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="600" ind1="3" ind2="0"><subfield code="a">Forsyte family (Fictitious characters)</subfield><subfield code="v">Fiction.</subfield></datafield>
  <datafield tag="651" ind1=" " ind2="0"><subfield code="a">London (England)</subfield><subfield code="v">Fiction.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0019</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1921    enk           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">To let /</subfield><subfield code="c">by John Galsworthy.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">William Heinemann,</subfield><subfield code="c">1921.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="600" ind1="3" ind2="0"><subfield code="a">Forsyte family (Fictitious characters)</subfield><subfield code="v">Fiction.</subfield></datafield>
  <datafield tag="651" ind1=" " ind2="0"><subfield code="a">London (England)</subfield><subfield code="v">Fiction.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0020</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1922    enk           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="4"><subfield code="a">The Forsyte saga /</subfield><subfield code="c">by John Galsworthy.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">William Heinemann,</subfield><subfield code="c">1922.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="600" ind1="3" ind2="0"><subfield code="a">Forsyte family (Fictitious characters)</subfield><subfield code="v">Fiction.</subfield></datafield>
  <datafield tag="651" ind1=" " ind2="0"><subfield code="a">London (England)</subfield><subfield code="v">Fiction.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2="2"><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933.</subfield><subfield code="t">Man of property.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2="2"><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933.</subfield><subfield code="t">In chancery.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2="2"><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933.</subfield><subfield code="t">To let.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0021</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1926    gw            000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="4"><subfield code="a">The Forsyte saga /</subfield><subfield code="c">by John Galsworthy.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Leipzig :</subfield><subfield code="b">Bernhard Tauchnitz,</subfield><subfield code="c">1926.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="490" ind1="1" ind2=" "><subfield code="a">Collection of British authors</subfield></datafield>
  <datafield tag="700" ind1="1" ind2="2"><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933.</subfield><subfield code="t">Man of property.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2="2"><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933.</subfield><subfield code="t">In chancery.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2="2"><subfield code="a">Galsworthy, John,</subfield><subfield code="d">1867-1933.</subfield><subfield code="t">To let.</subfield></datafield>
  <datafield tag="830" ind1=" " ind2="0"><subfield code="a">Collection of British authors.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0022</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1813    enk           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Austen, Jane,</subfield><subfield code="d">1775-1817,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Pride and prejudice</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Pride and prejudice :</subfield><subfield code="b">a novel.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">T. Egerton,</subfield><subfield code="c">1813.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">3 volumes</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Courtship</subfield><subfield code="v">Fiction.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0023</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1894    enk           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Austen, Jane,</subfield><subfield code="d">1775-1817,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Pride and prejudice /</subfield><subfield code="c">by Jane Austen.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">George Allen,</subfield><subfield code="c">1894.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Thomson, Hugh,</subfield><subfield code="d">1860-1920,</subfield><subfield code="e">illustrator.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0024</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1811    enk           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Austen, Jane,</subfield><subfield code="d">1775-1817,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Sense and sensibility /</subfield><subfield code="c">by a lady.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">T. Egerton,</subfield><subfield code="c">1811.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">3 volumes</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Sisters</subfield><subfield code="v">Fiction.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0025</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1816    enk           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Austen, Jane,</subfield><subfield code="d">1775-1817,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Emma.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">John Murray,</subfield><subfield code="c">1816.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">3 volumes</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Courtship</subfield><subfield code="v">Fiction.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0026</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1920    nyu           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Christie, Agatha,</subfield><subfield code="d">1890-1976,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="4"><subfield code="a">The mysterious affair at Styles /</subfield><subfield code="c">by Agatha Christie.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">New York :</subfield><subfield code="b">John Lane,</subfield><subfield code="c">1920.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="655" ind1=" " ind2="7"><subfield code="a">Detective and mystery fiction.</subfield><subfield code="2">lcgft</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0027</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1926    enk           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Christie, Agatha,</subfield><subfield code="d">1890-1976,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="4"><subfield code="a">The murder of Roger Ackroyd /</subfield><subfield code="c">by Agatha Christie.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">W. Collins Sons &amp; Co.,</subfield><subfield code="c">1926.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="655" ind1=" " ind2="7"><subfield code="a">Detective and mystery fiction.</subfield><subfield code="2">lcgft</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0028</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1934    enk           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Christie, Agatha,</subfield><subfield code="d">1890-1976,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Murder on the Orient Express /</subfield><subfield code="c">by Agatha Christie.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">Collins,</subfield><subfield code="c">1934.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="490" ind1="1" ind2=" "><subfield code="a">The Crime Club</subfield></datafield>
  <datafield tag="830" ind1=" " ind2="0"><subfield code="a">Crime Club.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0029</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1934    nyu           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Christie, Agatha,</subfield><subfield code="d">1890-1976,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Murder on the Orient Express</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Murder in the Calais coach /</subfield><subfield code="c">by Agatha Christie.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">New York :</subfield><subfield code="b">Dodd, Mead,</subfield><subfield code="c">1934.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0030</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1937    enk           000 1 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Christie, Agatha,</subfield><subfield code="d">1890-1976,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Death on the Nile /</subfield><subfield code="c">by Agatha Christie.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">Collins,</subfield><subfield code="c">1937.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="490" ind1="1" ind2=" "><subfield code="a">The Crime Club</subfield></datafield>
  <datafield tag="651" ind1=" " ind2="0"><subfield code="a">Nile River</subfield><subfield code="v">Fiction.</subfield></datafield>
  <datafield tag="830" ind1=" " ind2="0"><subfield code="a">Crime Club.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0031</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1948    fi            000 1 swe d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Jansson, Tove,</subfield><subfield code="d">1914-2001,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Trollkarlens hatt /</subfield><subfield code="c">Tove Jansson.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Helsingfors :</subfield><subfield code="b">Schildt,</subfield><subfield code="c">1948.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0032</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1950    enk           000 1 eng d</controlfield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">eng</subfield><subfield code="h">swe</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Jansson, Tove,</subfield><subfield code="d">1914-2001,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Trollkarlens hatt.</subfield><subfield code="l">English</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Finn family Moomintroll /</subfield><subfield code="c">Tove Jansson.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">Ernest Benn,</subfield><subfield code="c">1950.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Portch, Elizabeth,</subfield><subfield code="e">translator.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0033</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1958    enk           000 1 eng d</controlfield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">eng</subfield><subfield code="h">swe</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Jansson, Tove,</subfield><subfield code="d">1914-2001,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Trollvinter.</subfield><subfield code="l">English</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Moominland midwinter /</subfield><subfield code="c">Tove Jansson.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">Ernest Benn,</subfield><subfield code="c">1958.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Warburton, Thomas,</subfield><subfield code="e">translator.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0034</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1881    dk            000 d nor d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Ibsen, Henrik,</subfield><subfield code="d">1828-1906,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Gengangere</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Gengangere :</subfield><subfield code="b">et familjedrama i tre akter /</subfield><subfield code="c">af Henrik Ibsen.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">København :</subfield><subfield code="b">Gyldendal,</subfield><subfield code="c">1881.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="655" ind1=" " ind2="7"><subfield code="a">Drama.</subfield><subfield code="2">lcgft</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0035</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1920    xr            000 d cze d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Čapek, Karel,</subfield><subfield code="d">1890-1938,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">R.U.R.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">R.U.R. :</subfield><subfield code="b">Rossum's Universal Robots.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Praha :</subfield><subfield code="b">Aventinum,</subfield><subfield code="c">1920.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Robots</subfield><subfield code="v">Drama.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0036</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1923    nyu           000 d eng d</controlfield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">eng</subfield><subfield code="h">cze</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Čapek, Karel,</subfield><subfield code="d">1890-1938,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">R.U.R.</subfield><subfield code="l">English</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">R.U.R. :</subfield><subfield code="b">a fantastic melodrama.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Garden City, N.Y. :</subfield><subfield code="b">Doubleday, Page,</subfield><subfield code="c">1923.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Selver, Paul,</subfield><subfield code="d">1888-1970,</subfield><subfield code="e">translator.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0037</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1936    xr            000 1 cze d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Čapek, Karel,</subfield><subfield code="d">1890-1938,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Válka s mloky /</subfield><subfield code="c">Karel Čapek.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Praha :</subfield><subfield code="b">Fr. Borový,</subfield><subfield code="c">1936.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0038</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1937    enk           000 1 eng d</controlfield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">eng</subfield><subfield code="h">cze</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Čapek, Karel,</subfield><subfield code="d">1890-1938,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Válka s mloky.</subfield><subfield code="l">English</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">War with the newts.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">London :</subfield><subfield code="b">Allen &amp; Unwin,</subfield><subfield code="c">1937.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Weatherall, Marie,</subfield><subfield code="e">translator.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Weatherall, Robert,</subfield><subfield code="e">translator.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0039</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1925    fi            000 1 fin d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Sillanpää, F. E.,</subfield><subfield code="d">1888-1964,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Töllinmäki.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Porvoo :</subfield><subfield code="b">WSOY,</subfield><subfield code="c">1925.</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0040</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218r19881925fi            000 1 fin d</controlfield>
  <datafield tag="020" ind1=" " ind2=" "><subfield code="a">951-1-10343-1</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Sillanpää, F. E.,</subfield><subfield code="d">1888-1964,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Töllinmäki /</subfield><subfield code="c">F. E. Sillanpää.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Helsingissä :</subfield><subfield code="b">Otava,</subfield><subfield code="c">1988.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">221 pages</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="500" ind1=" " ind2=" "><subfield code="a">Facsimile of the edition of 1925.</subfield></datafield>
</record>
<record>
  <leader>00000nam a22000007i 4500</leader>
  <controlfield tag="001">0041</controlfield>
  <controlfield tag="003">EX</controlfield>
  <controlfield tag="008">261218s1987    sw            000 1 swe d</controlfield>
  <datafield tag="020" ind1=" " ind2=" "><subfield code="a">91-7486-484-X</subfield><subfield code="q">hardback</subfield></datafield>
  <datafield tag="041" ind1="1" ind2=" "><subfield code="a">swe</subfield><subfield code="h">fin</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Kivi, Aleksis,</subfield><subfield code="d">1834-1872,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="240" ind1="1" ind2="0"><subfield code="a">Seitsemän veljestä.</subfield><subfield code="l">Swedish</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Sju bröder /</subfield><subfield code="c">Aleksis Kivi ; översättning och förord: Thomas Warburton.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Stockholm :</subfield><subfield code="b">Atlantis,</subfield><subfield code="c">[1987]</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="4"><subfield code="c">©1987</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">341 pages ;</subfield><subfield code="c">22 cm</subfield></datafield>
  <datafield tag="336" ind1=" " ind2=" "><subfield code="a">text</subfield><subfield code="b">txt</subfield><subfield code="2">rdacontent</subfield></datafield>
  <datafield tag="337" ind1=" " ind2=" "><subfield code="a">unmediated</subfield><subfield code="b">n</subfield><subfield code="2">rdamedia</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield><subfield code="2">rdacarrier</subfield></datafield>
  <datafield tag="490" ind1="0" ind2=" "><subfield code="a">Atlantis väljer ur världslitteraturen</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Warburton, Thomas,</subfield><subfield code="e">translator.</subfield></datafield>
</record>
</collection>
