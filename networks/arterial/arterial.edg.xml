<edges>
    <!-- Two lanes each way, and a bay of 60 m for left turns before each signal. -->
    <edge id="west-A" from="west" to="A" priority="2" speed="13.89" numLanes="3"><split pos="0" lanes="0 1"/><split pos="-75" lanes="0 1 2" id="west-A.bay" idAfter="west-A.bay"/></edge>
    <edge id="A-B" from="A" to="B" priority="2" speed="13.89" numLanes="3"><split pos="0" lanes="0 1"/><split pos="-75" lanes="0 1 2" id="A-B.bay" idAfter="A-B.bay"/></edge>
    <edge id="B-C" from="B" to="C" priority="2" speed="13.89" numLanes="3"><split pos="0" lanes="0 1"/><split pos="-75" lanes="0 1 2" id="B-C.bay" idAfter="B-C.bay"/></edge>
    <edge id="C-D" from="C" to="D" priority="2" speed="13.89" numLanes="3"><split pos="0" lanes="0 1"/><split pos="-75" lanes="0 1 2" id="C-D.bay" idAfter="C-D.bay"/></edge>
    <edge id="D-E" from="D" to="E" priority="2" speed="13.89" numLanes="3"><split pos="0" lanes="0 1"/><split pos="-75" lanes="0 1 2" id="D-E.bay" idAfter="D-E.bay"/></edge>
    <edge id="E-east" from="E" to="east" priority="2" speed="13.89" numLanes="2"/>
    <edge id="east-E" from="east" to="E" priority="2" speed="13.89" numLanes="3"><split pos="0" lanes="0 1"/><split pos="-75" lanes="0 1 2" id="east-E.bay" idAfter="east-E.bay"/></edge>
    <edge id="E-D" from="E" to="D" priority="2" speed="13.89" numLanes="3"><split pos="0" lanes="0 1"/><split pos="-75" lanes="0 1 2" id="E-D.bay" idAfter="E-D.bay"/></edge>
    <edge id="D-C" from="D" to="C" priority="2" speed="13.89" numLanes="3"><split pos="0" lanes="0 1"/><split pos="-75" lanes="0 1 2" id="D-C.bay" idAfter="D-C.bay"/></edge>
    <edge id="C-B" from="C" to="B" priority="2" speed="13.89" numLanes="3"><split pos="0" lanes="0 1"/><split pos="-75" lanes="0 1 2" id="C-B.bay" idAfter="C-B.bay"/></edge>
    <edge id="B-A" from="B" to="A" priority="2" speed="13.89" numLanes="3"><split pos="0" lanes="0 1"/><split pos="-75" lanes="0 1 2" id="B-A.bay" idAfter="B-A.bay"/></edge>
    <edge id="A-west" from="A" to="west" priority="2" speed="13.89" numLanes="2"/>
    <!-- Cross streets of one lane each way. -->
    <edge id="Anorth-A" from="Anorth" to="A" priority="1" speed="13.89"/>
    <edge id="A-Anorth" from="A" to="Anorth" priority="1" speed="13.89"/>
    <edge id="Asouth-A" from="Asouth" to="A" priority="1" speed="13.89"/>
    <edge id="A-Asouth" from="A" to="Asouth" priority="1" speed="13.89"/>
    <edge id="Bnorth-B" from="Bnorth" to="B" priority="1" speed="13.89"/>
    <edge id="B-Bnorth" from="B" to="Bnorth" priority="1" speed="13.89"/>
    <edge id="Bsouth-B" from="Bsouth" to="B" priority="1" speed="13.89"/>
    <edge id="B-Bsouth" from="B" to="Bsouth" priority="1" speed="13.89"/>
    <edge id="Cnorth-C" from="Cnorth" to="C" priority="1" speed="13.89"/>
    <edge id="C-Cnorth" from="C" to="Cnorth" priority="1" speed="13.89"/>
    <edge id="Csouth-C" from="Csouth" to="C" priority="1" speed="13.89"/>
    <edge id="C-Csouth" from="C" to="Csouth" priority="1" speed="13.89"/>
    <edge id="Dnorth-D" from="Dnorth" to="D" priority="1" speed="13.89"/>
    <edge id="D-Dnorth" from="D" to="Dnorth" priority="1" speed="13.89"/>
    <edge id="Dsouth-D" from="Dsouth" to="D" priority="1" speed="13.89"/>
    <edge id="D-Dsouth" from="D" to="Dsouth" priority="1" speed="13.89"/>
    <edge id="Enorth-E" from="Enorth" to="E" priority="1" speed="13.89"/>
    <edge id="E-Enorth" from="E" to="Enorth" priority="1" speed="13.89"/>
    <edge id="Esouth-E" from="Esouth" to="E" priority="1" speed="13.89"/>
    <edge id="E-Esouth" from="E" to="Esouth" priority="1" speed="13.89"/>
</edges>
