<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.8" name="ledges" tilewidth="16" tileheight="16" tilecount="32" columns="16">
 <image source="ledges.png" width="256" height="32"/>
 <tile id="0" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="1" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="2" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="3" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="4" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="5" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="6" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="7" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="8" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="9" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="10" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="11" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="12" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="13" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="14" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="15" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="16" type="sky"><properties><property name="walkable" type="bool" value="true"/></properties></tile>
 <tile id="17" type="ground"><properties><property name="walkable" type="bool" value="false"/></properties></tile>
 <tile id="18" type="platform"><properties><property name="walkable" type="bool" value="true"/></properties></tile>
 <tile id="19" type="platform"><properties><property name="walkable" type="bool" value="true"/></properties></tile>
 <tile id="20" type="platform"><properties><property name="walkable" type="bool" value="true"/></properties></tile>
 <tile id="21" type="ladder"><properties><property name="walkable" type="bool" value="true"/></properties></tile>
 <tile id="22" type="hazard"><properties><property name="walkable" type="bool" value="true"/></properties></tile>
 <tile id="23" type="flower"><properties><property name="walkable" type="bool" value="true"/></properties></tile>
 <tile id="24" type="bush"><properties><property name="walkable" type="bool" value="true"/></properties></tile>
 <tile id="25" type="cloud"><properties><property name="walkable" type="bool" value="true"/></properties></tile>
 <tile id="26" type="cloud"><properties><property name="walkable" type="bool" value="true"/></properties></tile>
</tileset>
