<tileset name="t" tilewidth="2" tileheight="2" margin="0" spacing="0"><tileoffset x="0" y="1"/><transformations hflip="1" vflip="0" rotate="1"/><image source="a.png" trans="303030"/>
<tile id="1" class="wall" probability="2"><properties><property name="solid" value="true"/></properties><animation><frame tileid="2"/></animation></tile>
<tile id="2"><objectgroup><object x="0" y="0" rotation="9"><polygon points="0,0 2,0 1,1"/></object><object width="1" height="1"><ellipse/></object></objectgroup></tile>
<wangsets><wangset name="w" type="mixed"><wangcolor name="a" probability="1"/><wangcolor name="b"/><wangtile tileid="0" wangid="1,1,1,1,1,1,1,1"/><wangtile tileid="1" wangid="1,2,2,2,1,1,1,1"/></wangset></wangsets></tileset>
