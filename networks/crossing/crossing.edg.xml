<edges>
    <edge id="west" from="west" to="centre" speed="20" spreadType="center"/>
    <edge id="east" from="centre" to="east" speed="20" spreadType="center"/>
    <edge id="south" from="south" to="centre" speed="20" spreadType="center"/>
    <edge id="north" from="centre" to="north" speed="20" spreadType="center"/>
</edges>
