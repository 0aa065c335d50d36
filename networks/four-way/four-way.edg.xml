<edges>
    <edge id="north" from="north" to="centre" numLanes="2" speed="13.89"/>
    <edge id="north.exit" from="centre" to="north" numLanes="2" speed="13.89"/>
    <edge id="east" from="east" to="centre" numLanes="2" speed="13.89"/>
    <edge id="east.exit" from="centre" to="east" numLanes="2" speed="13.89"/>
    <edge id="south" from="south" to="centre" numLanes="2" speed="13.89"/>
    <edge id="south.exit" from="centre" to="south" numLanes="2" speed="13.89"/>
    <edge id="west" from="west" to="centre" numLanes="2" speed="13.89"/>
    <edge id="west.exit" from="centre" to="west" numLanes="2" speed="13.89"/>
</edges>
