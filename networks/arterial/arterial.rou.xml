<routes>
    <vType id="car" vClass="passenger" length="5" width="1.8" accel="2.6" decel="4.5" tau="0.5" minGap="1" sigma="0" speedDev="0" emissionClass="HBEFA4/PC_petrol_Euro-6d" guiShape="passenger" color="0,114,178"/>
    <vType id="truck" vClass="truck" length="10" width="2.4" accel="1.3" decel="3" tau="0.5" minGap="1" sigma="0" speedDev="0" emissionClass="HBEFA4/RT_gt14-20t_Euro-VI_A-C" guiShape="truck" color="213,94,0"/>
    <vType id="bus" vClass="bus" length="12" width="2.5" accel="1.2" decel="3" tau="0.5" minGap="1" sigma="0" speedDev="0" emissionClass="HBEFA4/UBus_Std_gt15-18t_Euro-VI_A-C" guiShape="bus" color="0,158,115"/>
    <vTypeDistribution id="mix" vTypes="car truck" probabilities="0.94 0.06"/>
    <!-- From each end, 650 vehicles an hour go all the way, and 36 turn into each cross street. -->
    <flow id="west-east" type="mix" from="west-A" to="E-east" end="3600" period="exp(0.18)" departLane="best" departSpeed="desired"/>
    <flow id="west-Anorth" type="mix" from="west-A" to="A-Anorth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="west-Asouth" type="mix" from="west-A" to="A-Asouth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="west-Bnorth" type="mix" from="west-A" to="B-Bnorth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="west-Bsouth" type="mix" from="west-A" to="B-Bsouth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="west-Cnorth" type="mix" from="west-A" to="C-Cnorth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="west-Csouth" type="mix" from="west-A" to="C-Csouth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="west-Dnorth" type="mix" from="west-A" to="D-Dnorth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="west-Dsouth" type="mix" from="west-A" to="D-Dsouth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="west-Enorth" type="mix" from="west-A" to="E-Enorth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="west-Esouth" type="mix" from="west-A" to="E-Esouth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="east-west" type="mix" from="east-E" to="A-west" end="3600" period="exp(0.18)" departLane="best" departSpeed="desired"/>
    <flow id="east-Anorth" type="mix" from="east-E" to="A-Anorth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="east-Asouth" type="mix" from="east-E" to="A-Asouth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="east-Bnorth" type="mix" from="east-E" to="B-Bnorth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="east-Bsouth" type="mix" from="east-E" to="B-Bsouth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="east-Cnorth" type="mix" from="east-E" to="C-Cnorth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="east-Csouth" type="mix" from="east-E" to="C-Csouth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="east-Dnorth" type="mix" from="east-E" to="D-Dnorth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="east-Dsouth" type="mix" from="east-E" to="D-Dsouth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="east-Enorth" type="mix" from="east-E" to="E-Enorth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="east-Esouth" type="mix" from="east-E" to="E-Esouth" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <!-- From each cross street, 126 an hour go across, and 36 turn towards each end. -->
    <flow id="Anorth-Asouth" type="mix" from="Anorth-A" to="A-Asouth" end="3600" period="exp(0.035)" departLane="best" departSpeed="desired"/>
    <flow id="Anorth-west" type="mix" from="Anorth-A" to="A-west" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Anorth-east" type="mix" from="Anorth-A" to="E-east" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Asouth-Anorth" type="mix" from="Asouth-A" to="A-Anorth" end="3600" period="exp(0.035)" departLane="best" departSpeed="desired"/>
    <flow id="Asouth-west" type="mix" from="Asouth-A" to="A-west" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Asouth-east" type="mix" from="Asouth-A" to="E-east" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Bnorth-Bsouth" type="mix" from="Bnorth-B" to="B-Bsouth" end="3600" period="exp(0.035)" departLane="best" departSpeed="desired"/>
    <flow id="Bnorth-west" type="mix" from="Bnorth-B" to="A-west" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Bnorth-east" type="mix" from="Bnorth-B" to="E-east" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Bsouth-Bnorth" type="mix" from="Bsouth-B" to="B-Bnorth" end="3600" period="exp(0.035)" departLane="best" departSpeed="desired"/>
    <flow id="Bsouth-west" type="mix" from="Bsouth-B" to="A-west" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Bsouth-east" type="mix" from="Bsouth-B" to="E-east" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Cnorth-Csouth" type="mix" from="Cnorth-C" to="C-Csouth" end="3600" period="exp(0.035)" departLane="best" departSpeed="desired"/>
    <flow id="Cnorth-west" type="mix" from="Cnorth-C" to="A-west" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Cnorth-east" type="mix" from="Cnorth-C" to="E-east" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Csouth-Cnorth" type="mix" from="Csouth-C" to="C-Cnorth" end="3600" period="exp(0.035)" departLane="best" departSpeed="desired"/>
    <flow id="Csouth-west" type="mix" from="Csouth-C" to="A-west" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Csouth-east" type="mix" from="Csouth-C" to="E-east" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Dnorth-Dsouth" type="mix" from="Dnorth-D" to="D-Dsouth" end="3600" period="exp(0.035)" departLane="best" departSpeed="desired"/>
    <flow id="Dnorth-west" type="mix" from="Dnorth-D" to="A-west" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Dnorth-east" type="mix" from="Dnorth-D" to="E-east" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Dsouth-Dnorth" type="mix" from="Dsouth-D" to="D-Dnorth" end="3600" period="exp(0.035)" departLane="best" departSpeed="desired"/>
    <flow id="Dsouth-west" type="mix" from="Dsouth-D" to="A-west" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Dsouth-east" type="mix" from="Dsouth-D" to="E-east" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Enorth-Esouth" type="mix" from="Enorth-E" to="E-Esouth" end="3600" period="exp(0.035)" departLane="best" departSpeed="desired"/>
    <flow id="Enorth-west" type="mix" from="Enorth-E" to="A-west" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Enorth-east" type="mix" from="Enorth-E" to="E-east" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Esouth-Enorth" type="mix" from="Esouth-E" to="E-Enorth" end="3600" period="exp(0.035)" departLane="best" departSpeed="desired"/>
    <flow id="Esouth-west" type="mix" from="Esouth-E" to="A-west" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <flow id="Esouth-east" type="mix" from="Esouth-E" to="E-east" end="3600" period="exp(0.01)" departLane="best" departSpeed="desired"/>
    <!-- A bus each way every five minutes, with three stops at the kerb. -->
    <flow id="bus-west-east" type="bus" line="1" from="west-A" to="E-east" begin="20" end="3600" period="300" departLane="0" departSpeed="desired">
        <stop busStop="A-B" duration="15"/>
        <stop busStop="C-D" duration="15"/>
        <stop busStop="E-east" duration="15"/>
    </flow>
    <flow id="bus-east-west" type="bus" line="1" from="east-E" to="A-west" begin="110" end="3600" period="300" departLane="0" departSpeed="desired">
        <stop busStop="E-D" duration="15"/>
        <stop busStop="C-B" duration="15"/>
        <stop busStop="A-west" duration="15"/>
    </flow>
</routes>
